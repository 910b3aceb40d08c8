import type { Command } from 'commander';
import { openScan } from '../formats/open-scan';
import { roundTo } from '../math/scalar';
import { prepareViews } from '../workbench/preview';
import { centreOf, degrees } from '../xray/geometry';
import { addSetOption, type RecipeOptions, recipeFrom } from './recipe-options';
import { addChooseOption, type SourceOptions, sourceFrom } from './source-options';
import { printJson, printTable, printWarnings } from './terminal';
import { addWorkOptions, type WorkOptions, withWork } from './work-options';

export function define(program: Command): void {
  const command = program
    .command('align')
    .description('find the rotation axis: its column in the middle row, and the roll of the detector')
    .argument('<scan>', 'the folder, or any one file, of an export')
    .option('--recipe <file>', 'take the settings from a recipe')
    .option('--json', 'print JSON');
  addChooseOption(command);
  addWorkOptions(addSetOption(command))
    .addHelpText('after', '\nA centre or a roll that you set is kept, and the other is found.')
    .action(run);
}

async function run(
  location: string,
  options: RecipeOptions & SourceOptions & WorkOptions & { json?: boolean },
): Promise<void> {
  const { unbinned, warnings } = await withWork(options, async (work) => {
    const recipe = await recipeFrom(options);
    const settings = { centre: 'auto', roll: 'auto', ...recipe.settings };
    return prepareViews(await openScan(sourceFrom(location, options)), { ...recipe, settings }, work);
  });
  const [centre, roll] = [roundTo(centreOf(unbinned), 2), roundTo(degrees(unbinned.roll), 3)];
  if (options.json) return printJson({ centre, roll, warnings });
  printTable([
    ['centre', `${centre}`, `of the columns 0 to ${unbinned.columns - 1}`],
    ['roll', `${roll}°`],
  ]);
  printWarnings(warnings);
}
