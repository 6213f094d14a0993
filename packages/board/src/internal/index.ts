// For Coldsim's other packages only. Nothing here is supported, and none of it is in `coldsim`.
export { STOCK_BOARDS } from '../boards/index.js';
export { MAX_IMAGE_SIZE } from '../loaders/image.js';
export { decodeText } from '../loaders/text.js';
export { RUN_OPTIONS } from '../setting-names.js';
export { MAX_SNAPSHOT_SIZE } from '../snapshots/container.js';
export { MAX_SVD_SIZE } from '../svd/parse-svd.js';
export { checkBootArguments } from '../testing/boot-arguments.js';
