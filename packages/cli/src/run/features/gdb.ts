import type { Server } from 'node:net';
import type { Board } from '@coldsim/board';
import { ConfigurationError, MiB } from '@coldsim/core';
import { buildMachine } from '../../boards/board-plan.js';
import { Connection } from '../../gdb/connection.js';
import { Debuggee } from '../../gdb/debuggee.js';
import { Phase } from '../../history/position.js';
import { addLaterParts } from '../../history/twin.js';
import { describeEndpoint, listen, parseEndpoint } from '../../host/sockets.js';
import { parseSize } from '../../quantities.js';
import type { RunFeature } from '../feature.js';
import { loadEmptyProgram } from '../firmware.js';

const DEFAULT_HISTORY = MiB(256);

/** `--gdb`: a server for one debugger at a time. */
const gdb: RunFeature<{ gdb?: string; gdbHistory?: string }> = (options, plan) => {
  if (options.gdb === undefined) throw new ConfigurationError('--gdb-history needs --gdb.');
  const endpoint = parseEndpoint(options.gdb, '--gdb');
  const historySize =
    options.gdbHistory === undefined ? DEFAULT_HISTORY : parseSize(options.gdbHistory, '--gdb-history');
  const awaitsLoad = plan.files.length === 0 && plan.needsFirmware;
  plan.needsFirmware = false;
  let definition: Board;
  let debuggee: Debuggee;
  let server: Server | undefined;
  let connection: Connection | undefined;
  return {
    board: (board) => (definition = board),
    built(machine) {
      if (awaitsLoad) loadEmptyProgram(machine);
    },
    async start(run) {
      debuggee = new Debuggee(run, historySize, () => addLaterParts(buildMachine(definition, plan), run.machine));
      const listening = await listen(endpoint, '--gdb', (socket) => {
        if (connection?.isOpen) return void socket.destroy();
        connection?.close();
        connection = new Connection(socket, debuggee);
      });
      server = listening.server;
      run.note(`Waiting for GDB on ${describeEndpoint(listening.bound)}.`);
    },
    beforeSlice: () => debuggee.live.beforeSlice(),
    afterSlice: () => debuggee.history.moved(Phase.Settled),
    stopped: (stop) => debuggee.live.stopped(stop),
    end: (ending) => connection?.end(ending),
    close() {
      connection?.close();
      server?.close();
    },
  };
};

export default gdb;
