import type { Command } from 'commander';
import { shortenPath, UserError } from '../project/problem';
import { showCommand } from '../toolchain/recipes/show-command';
import { createProject, listTemplates } from '../toolchain/templates';

export function addNewCommand(program: Command): void {
  program
    .command('new')
    .description('start a project from a template')
    .argument('[template]', 'its name')
    .argument('[folder]', 'where to put the project (default: a folder named after the template)')
    .option('--list', 'list the templates')
    .action(async (template: string | undefined, folder: string | undefined, flags: { list?: boolean }) => {
      if (flags.list) {
        console.log(await templateList());
        return;
      }
      if (template === undefined) {
        throw new UserError('invalid', `Name a template, as in "scanline new <template>":\n${await templateList()}`);
      }
      const created = await createProject(template, folder ?? template.toLowerCase());
      const shown = shortenPath(created.folder, process.cwd());
      console.log(`Created ${created.folder}`);
      console.error(`Open it in VS Code and press F5, or try: ${showCommand(['scanline', 'run', shown])}`);
    });
}

async function templateList(): Promise<string> {
  const templates = await listTemplates();
  const width = Math.max(...templates.map(({ name }) => name.length));
  return templates.map(({ name, teaches }) => `  ${name.padEnd(width)}  ${teaches}`).join('\n');
}
