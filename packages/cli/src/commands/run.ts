import { Option, type Command } from 'commander';
import { addBoardOptions, planBoard, type BoardOptions } from '../boards/board-plan.js';
import { examples, repeatable } from '../options.js';
import { parseAddress, parseChoice, parseDuration, parseInteger } from '../quantities.js';
import type { RunPlan } from '../run/feature.js';
import { FEATURES, type FeatureEntry } from '../run/features.js';
import { runSession, type Session } from '../run/session.js';
import type { CommandDefinition } from './index.js';

type Text = 'loadAddress' | 'entry' | 'commandLine' | 'timing' | 'engine' | 'seed' | 'timeLimit';
type RunOptions = BoardOptions & Session['options'] & Partial<Record<Text, string>> & { quiet?: boolean };

const EXAMPLES = examples(
  'coldsim run app.elf',
  'coldsim run app.elf --board board.ts --stub usb --timing timed',
  "coldsim run u-boot.bin --board m5485evb --until '=> ' --time-limit 10s",
  'coldsim run app.bin --load-address 0x20000',
  'coldsim run app.s19 tables.bin@0x100000 --host-dir data --stats stats.json',
);

const ENDING = `
Standard input feeds the console; at a terminal, Ctrl-A x ends the run.

Exit status: the guest's own; 0 once --until has matched; 124 at the time limit;
2 for a bad option, file or board; 70 when the simulation cannot go on.`;

const run: CommandDefinition = (command, host) => {
  command
    .description('Runs firmware on a board.')
    .argument('[file...]', 'ELF, S-records, Intel HEX, uImage or raw binary (FILE@ADDRESS), gzipped or not');
  addBoardOptions(command)
    .optionsGroup('The firmware:')
    .option('--load-address <address>', 'where a raw binary goes')
    .option('--entry <address|symbol>', "start here, not at the first file's entry point")
    .option('--command-line <text>', 'replace the boot command line in the first file')
    .option('--host-dir <folder>', 'the files that semihosting can reach (default: none)')
    .optionsGroup('The run:')
    .option('--timing <mode>', 'fast, or timed for caches and bus contention (default: fast)')
    .option('--engine <engine>', 'jit or interpreter (default: jit)')
    .option('--time-limit <duration>', 'end after this much simulated time, such as 2s')
    .option('--until <text>', 'end once the console has shown this text')
    .option('--seed <number>', 'seed the randomness of the models (default: 0)')
    .option('--pace <when>', 'keep to real time: real, idle or none (default: idle at a terminal, else none)')
    .option('--fatal <code|severity>', 'end the run at such a diagnostic (repeatable)', repeatable)
    .option('-v, --verbose', 'also print diagnostics of severity info')
    .option('-q, --quiet', 'print no diagnostics or notes, only errors')
    .optionsGroup('Connections and results:')
    .addHelpText('after', `${ENDING}\n${EXAMPLES}`);
  const features = FEATURES.map((entry) => ({ ...entry, keys: addFeatureOptions(command, entry) }));

  return () => {
    const options = command.opts<RunOptions>();
    const plan = planRun(command.args, options);
    const timeLimit = optional(options.timeLimit, (text) => parseDuration(text, '--time-limit')) ?? Infinity;
    const wanted = features.filter(({ keys }) => keys.some((key) => command.getOptionValue(key) !== undefined));
    const settings = { timeLimit, quiet: options.quiet ?? false };
    return runSession({ plan, options, features: wanted, settings }, host);
  };
};

export default run;

/** Declares a feature's options, and gives the names of their values. */
function addFeatureOptions(command: Command, { options }: FeatureEntry): string[] {
  return Object.entries(options).map(([flags, help]) => {
    const repeats = flags.endsWith('...');
    const option = repeats ? new Option(flags.slice(0, -3), `${help} (repeatable)`) : new Option(flags, help);
    command.addOption(repeats ? option.argParser(repeatable) : option);
    return option.attributeName();
  });
}

function planRun(files: string[], options: RunOptions): RunPlan {
  return {
    ...planBoard(options),
    timing: optional(options.timing, (text) => parseChoice(text, '--timing', ['fast', 'timed'])),
    engine: optional(options.engine, (text) => parseChoice(text, '--engine', ['jit', 'interpreter'])),
    seed: optional(options.seed, (text) => parseInteger(text, '--seed', 0, 2 ** 32 - 1)),
    files,
    loadAddress: optional(options.loadAddress, (text) => parseAddress(text, '--load-address')),
    entry: options.entry,
    commandLine: options.commandLine,
    needsFirmware: true,
  };
}

function optional<Value>(text: string | undefined, parse: (text: string) => Value): Value | undefined {
  return text === undefined ? undefined : parse(text);
}
