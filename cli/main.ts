import { Command } from 'commander';
import { version } from '../package.json';
import { addBuildCommand } from './build';
import { addDoctorCommand } from './doctor';
import { reportFailure } from './failure';
import { watchForInterruption } from './interruption';
import { addNewCommand } from './new';
import { addRunCommand } from './run';

const commands = [addNewCommand, addBuildCommand, addRunCommand, addDoctorCommand];

const signal = watchForInterruption();
const program = new Command('scanline')
  .description('Build and simulate AVR firmware for LED matrices and shift registers.')
  .version(version)
  .showHelpAfterError('Add --help to see how to call it.')
  .exitOverride();
for (const addCommand of commands) addCommand(program, signal);

process.on('uncaughtException', (error) => process.exit(reportFailure(error)));
program.parseAsync().catch((error: unknown) => {
  if (!signal.aborted) process.exitCode = reportFailure(error);
});
