import type { Command } from 'commander';
import type { ToolPaths } from '../toolchain/build-result';
import { checkSetup, formatSetupReport } from '../toolchain/doctor';
import { ExitStatus } from './failure';
import { addToolOptions, avrdudeOption } from './project-options';

export function addDoctorCommand(program: Command): void {
  const command = program
    .command('doctor')
    .description('say which tools were found, and how to get those that are missing')
    .option('--json', 'print the report as one JSON object');
  addToolOptions(command)
    .addOption(avrdudeOption())
    .action(async (flags: ToolPaths & { json?: boolean }) => {
      const report = await checkSetup(flags);
      console.log(flags.json ? JSON.stringify(report) : formatSetupReport(report));
      if (!report.isReady) process.exitCode = ExitStatus.failed;
    });
}
