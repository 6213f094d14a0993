import { resolve } from 'node:path';
import { printable } from '@coldsim/core/internal';
import { ExitStatus } from '../exit-status.js';
import { quoteForShell } from '../host/shell.js';
import { createProject } from '../init/project.js';
import { examples } from '../options.js';
import type { CommandDefinition } from './index.js';

const EXAMPLES = examples('coldsim init my-board', 'coldsim init --javascript');

const init: CommandDefinition = (command, host) => {
  command
    .description('Starts a project with a board, a peripheral, their tests and firmware.')
    .argument('[folder]', 'where to put it (default: the current folder)')
    .option('--javascript', 'plain JavaScript, with no types or decorators')
    .addHelpText('after', EXAMPLES);

  return async () => {
    const folder = command.args.at(0) ?? '.';
    const files = createProject(folder, command.opts<{ javascript?: boolean }>().javascript ? 'js' : 'ts');
    const steps = [
      ...(resolve(folder) === resolve() ? [] : [`cd ${quoteForShell(folder)}`]),
      'npm install',
      'npm test',
      'npm start',
    ];
    const list = (lines: string[]): string => lines.map((line) => `  ${printable(line)}\n`).join('');
    host.stdout.write(`Wrote in ${printable(resolve(folder))}:\n${list(files)}\nNext:\n${list(steps)}`);
    return ExitStatus.success;
  };
};

export default init;
