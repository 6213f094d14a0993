export * from './multichannel-dma.js';
export { ExternalRequests, type AccessWatcher } from './external-requests.js';
export * from './driver.js';
export { standardTask, type StandardTaskName } from './standard-tasks.js';
export * from './microcode/assembler.js';
export * from './microcode/disassembler.js';
export type { DmaTaskEvent } from './engine.js';
export type { DmaTaskCounters } from './state.js';
export * from './c-source.js';
