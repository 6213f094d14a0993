import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  parseImage,
  type Board,
  type Image,
  type Machine,
  type Network,
  type NetworkDefinition,
  type NetworkOptions,
} from '@coldsim/board';
import { checkBootArguments, MAX_IMAGE_SIZE, RUN_OPTIONS } from '@coldsim/board/internal';
import { boot as bootImages, type BootOptions } from '@coldsim/board/testing';
import { ConfigurationError } from '@coldsim/core';
import { checkKeys } from '@coldsim/core/internal';
import { readUserFile } from '../host/files.js';

/** Firmware as a file's path or URL, as that file's bytes, or already parsed. */
export type Firmware = string | URL | Uint8Array | Image;

/**
 * Builds a board and loads firmware. The machine stands before its first instruction until it is run.
 *
 * @example
 * ```ts
 * const machine = await boot(myBoard, { firmware: 'build/app.elf', fatal: ['warning'] });
 * await machine.console.expect('ready', { within: ms(200) });
 * ```
 */
export async function boot<Blocks extends object>(
  board: Board<Blocks>,
  options: BootOptions<Firmware>,
): Promise<Machine<Blocks>> {
  checkBootArguments(board, options);
  return bootImages(board, { ...options, firmware: [options.firmware].flat().map(read) });
}

/** The options of {@link bootNetwork}. */
export interface BootNetworkOptions<Names extends PropertyKey> extends NetworkOptions, Pick<BootOptions, 'fatal'> {
  /** For each board, one image or several. */
  readonly firmware: Readonly<Record<Names, Firmware | readonly Firmware[]>>;
}

/**
 * Builds several boards and loads the firmware of each.
 *
 * @example
 * ```ts
 * const network = await bootNetwork(pair, { firmware: { left: 'client.elf', right: 'server.elf' } });
 * await network.boards.left.console.expect('connected');
 * ```
 */
export async function bootNetwork<Boards extends Record<string, Board>>(
  definition: NetworkDefinition<Boards>,
  options: BootNetworkOptions<keyof Boards>,
): Promise<Network<Boards>> {
  checkKeys('bootNetwork()', options, ['firmware', 'fatal', ...RUN_OPTIONS]);
  const { firmware, fatal = [], ...runOptions } = options;
  const network = definition.build(runOptions);
  try {
    for (const { diagnostics } of network.members.values()) diagnostics.makeFatal(...[fatal].flat());
    for (const [name, machine] of Object.entries<Machine>(network.boards)) {
      if (firmware?.[name] === undefined) throw new ConfigurationError(`The board '${name}' is given no firmware.`);
      for (const file of [firmware[name]].flat()) machine.load(read(file));
    }
  } catch (error) {
    network.close();
    throw error;
  }
  return network;
}

function read(firmware: Firmware): Image | Uint8Array {
  if (typeof firmware !== 'string' && !(firmware instanceof URL)) return firmware;
  const path = firmware instanceof URL ? fileURLToPath(firmware) : firmware;
  return parseImage(readUserFile(path, MAX_IMAGE_SIZE), { name: basename(path) });
}
