const js = require('@eslint/js');
const globals = require('globals');

module.exports = [
  js.configs.recommended,
  { files: ['**/*.cjs'], languageOptions: { globals: globals.node } },
  // The report's scripts are joined into one page, where they share their names.
  { files: ['io/export/report/*.js'], languageOptions: { sourceType: 'script', globals: globals.browser } },
];
