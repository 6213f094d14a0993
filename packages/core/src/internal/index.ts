// For Coldsim's other packages only. Nothing here is supported, and none of it is in `coldsim`.
export * from '../checks.js';
export { Composer } from '../components/composer.js';
export { declareOptions, type OptionTable } from '../components/known-options.js';
export { nameOf, pathOf, referenceTo } from '../components/reference.js';
export { SystemGroup } from '../components/system-group.js';
export { fatalNames } from '../diagnostics.js';
export { messageOf } from '../errors.js';
export { printable } from '../format.js';
export { mapTarget, placeRegion } from '../ports/address-map.js';
export { Level } from '../ports/signal.js';
export { InitiatorSide } from '../ports/tlm.js';
export type { Arena } from '../state/arena.js';
export { copyData } from '../state/saveable.js';
export { closeMatch, suggest } from '../suggest.js';
export { steady, type Shortcut } from '../ports/shortcut.js';
export { copyLongwords } from '../longwords.js';
