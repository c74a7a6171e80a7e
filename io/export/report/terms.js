// @ts-check
// A word of explanation for each status and term. They show as tooltips, and on the tab Terms.
/* exported TERMS */

/** @type {Record<string, string>} */
const TERMS = {
  'ok': 'Every shape was a solid, and every opening was cut.',
  'repaired': 'The shapes had a fault that was mended. A note names it, and the values hold for the mended shapes.',
  'empty': 'The openings remove all of it.',
  'open': 'It is a surface that encloses nothing, so it has areas and no volume.',
  'partial': 'An item or an opening could not be used. Only the values that are still true are given.',
  'failed': 'No body could be built, or this opening could not be cut. A note says why.',
  'check': 'Its values are sound, but the check has a finding on it.',
  'cut': 'The opening takes material from its element.',
  'missed': 'The opening lies where the element has no material.',
  'skipped': 'The opening is not meant to be cut, or is too small to be deducted.',
  'Features': 'The openings and projections that apply to the element.',
  'Voided': 'How many of the elements have openings or projections.',
  'Gross m³': 'The volume before the openings are cut.',
  'Deducted m³': 'The gross volume less the net one. A projection can make it negative.',
  'Net m³': 'The volume after the openings are cut.',
  'Takes m³': 'What this opening alone takes. Where openings overlap, these add up to more than is deducted.',
  'Surface m²': 'The whole surface of the net body: both sides, the edges and the reveals. It is not the area that is billed.',
  'Billed m²': 'One side of a wall, a door or a window, or the face of a slab or the floor of a room, less its openings.',
  'By rule m²': 'The billed area, less only the openings above the limit of the rule of measurement.',
  'Length m': 'The length of walls, beams, columns, pipes and the like.',
  'Net kg': 'The net volume of each material times its density.',
  'Genus': 'The number of holes that go right through. A wall with two windows has 2; a door is no such hole.',
  'Own m³': 'The net volume, less what other elements keep where they overlap.',
  'Contact m²': 'Where the own body touches that of another element.',
  'Free side m²': 'Upright surface that touches nothing.',
  'Free soffit m²': 'Surface that faces down and touches nothing.',
  'Free top m²': 'Surface that faces up and touches nothing.',
  '*': 'The total leaves out elements that have no trusted value, or whose class has no such quantity.',
};
