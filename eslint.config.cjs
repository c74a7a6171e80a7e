const js = require('@eslint/js');
const globals = require('globals');

module.exports = [
  js.configs.recommended,
  { files: ['**/*.cjs', '**/*.mjs'], languageOptions: { globals: globals.node } },
  { files: ['io/js/**/*.js'], languageOptions: { globals: globals.browser } },
  // The report's scripts are joined into one page, where they share their names.
  { files: ['io/export/report/*.js'], languageOptions: { sourceType: 'script', globals: globals.browser } },
];
