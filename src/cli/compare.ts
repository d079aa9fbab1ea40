import type { Command } from 'commander';
import { compare } from '../index.js';
import { addEstimationFlags, addRollingFlags, rollingOptionsOf } from './estimation-flags.js';
import { FILE_HELP, loadSeries } from './input.js';
import { addModelListFlag, type Flags, modelsOf } from './model-flags.js';
import { addOutputFlags, printResult, withProgress } from './output.js';
import { parseValue, pick } from './values.js';

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description("rank models on one series, with each one's risk tomorrow and over ten days")
    .argument('<file>', FILE_HELP);
  addOutputFlags(addRollingFlags(addEstimationFlags(addModelListFlag(command))))
    .option('--horizon <days>', 'the days of the longer forecast (default: 10)', parseValue)
    .option('--confidence <level>', 'of the model confidence set (default: 0.9)', parseValue)
    .action(async (file: string, flags: Flags) => {
      const models = modelsOf(flags);
      const { returns, dates, exogenous } = await loadSeries(file, flags);
      const options = { ...rollingOptionsOf(flags), ...pick(flags, ['horizon', 'confidence']), exogenous };
      printResult(
        await withProgress('days', (onProgress) => compare(models, returns, { ...options, onProgress })),
        flags,
        { dates },
      );
    });
}
