import { ConfigurationError, formatDiagnostic, formatFrequency, type BlockClass, type Component } from '@coldsim/core';
import { bench, type Bench } from '@coldsim/core/testing';
import { addBoardOptions, buildMachine, loadBoard, planBoard, type BoardOptions } from '../boards/board-plan.js';
import { ExitStatus } from '../exit-status.js';
import { Device } from '../external/remote-port/packets.js';
import { numberedPorts, serve as serveBench } from '../external/serve.js';
import { notesOn } from '../host/notes.js';
import { parseEndpoint } from '../host/sockets.js';
import { examples } from '../options.js';
import type { CommandDefinition } from './index.js';

const EXAMPLES = examples(
  'coldsim serve slt0 unix:timer.sock',
  'coldsim serve psc0 tcp:5555 --connect',
  'coldsim serve doorbell tcp:5555 --board board.ts',
);

const serve: CommandDefinition = (command, host) => {
  command
    .description('Lets an outside test bench drive one block, alone, over remote-port. It ends with the connection.')
    .argument('<block>', 'a block of the board, as coldsim inspect lists them')
    .argument('<socket>', 'where to listen: unix:PATH, tcp:PORT or tcp:HOST:PORT')
    .option('--connect', 'connect to a bench that listens there instead')
    .addHelpText('after', EXAMPLES);
  addBoardOptions(command);

  return async () => {
    const [name, socket] = command.args;
    const options = command.opts<BoardOptions & { connect?: boolean }>();
    const note = notesOn(host);
    parseEndpoint(socket, 'serve');
    const alone = await benchOf(name, options);
    describePorts(name, alone.device).forEach(note);
    alone.diagnostics.reported$.subscribe((diagnostic) => note(formatDiagnostic({ ...diagnostic, block: name })));
    serveBench(alone, {
      [options.connect ? 'connect' : 'listen']: socket,
      // The bench is in charge, and may think for as long as it likes.
      timeoutSeconds: Infinity,
      onListening: (address) => note(`${name} is on ${address}, waiting for a bench.`),
    });
    return ExitStatus.success;
  };
};

export default serve;

/** A block like the board's, with its options and the rate of its clock, and none of its neighbours. */
async function benchOf(name: string, options: BoardOptions): Promise<Bench<Component>> {
  const plan = planBoard(options);
  const machine = buildMachine(await loadBoard(plan), plan);
  machine.close();
  const block = machine.get(name);
  if (numberedPorts(block).bus === undefined) throw new ConfigurationError(`serve: '${name}' has no port 'bus'.`);
  return bench(block.constructor as BlockClass, { clock: block.clock.frequency, options: block.options });
}

function describePorts(name: string, device: Component): string[] {
  const { outputs, inputs, masters, serial } = numberedPorts(device);
  const list = (ports: readonly { name: string }[], first = 0): string =>
    ports.map((port, index) => `${first + index} ${port.name.replace(`${device.name}.`, '')}`).join(', ');
  return [
    `${name} runs at ${formatFrequency(device.clock.frequency)}. Its registers are device ${Device.bus}.`,
    outputs.length > 0 && `Lines that it drives on device ${Device.lines}: ${list(outputs)}.`,
    inputs.length > 0 && `Lines that it watches: ${list(inputs)}.`,
    serial !== undefined && `Its serial line is device ${Device.bytes}.`,
    masters.length > 0 && `Devices that it accesses: ${list(masters, Device.masters)}.`,
  ].filter((line) => line !== false);
}
