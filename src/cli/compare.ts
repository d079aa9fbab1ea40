import type { Command } from 'commander';
import { backtestEach } from '../backtest/compare.js';
import { compare } from '../index.js';
import { reportOfBacktests } from '../report/index.js';
import { addEstimationFlags, addRollingFlags, rollingOptionsOf } from './estimation-flags.js';
import { FILE_HELP, loadInput, nameOf } from './input.js';
import { addModelListFlag, COMPARED_MODELS, type Flags, modelsOf } from './model-flags.js';
import { addOutputFlags, printResult, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { parseValue, pick } from './values.js';

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description("rank models on one series, with each one's risk tomorrow and over ten days")
    .argument('<file>', FILE_HELP);
  addOutputFlags(addRollingFlags(addEstimationFlags(addModelListFlag(addReportFlag(command), COMPARED_MODELS))))
    .option('--horizon <days>', 'the days of the longer forecast (default: 10)', parseValue)
    .option('--confidence <level>', 'of the model confidence set (default: 0.9)', parseValue)
    .action(async (file: string, flags: Flags) => {
      const models = modelsOf(flags, COMPARED_MODELS);
      const { series } = await loadInput(file, flags);
      const options = { ...rollingOptionsOf(flags, series), exogenous: series.exogenous, ranges: series.ranges };
      const ranking = { horizon: 10, ...pick(flags, ['horizon', 'confidence', 'seed']) };
      const backtests = await withProgress('days', (onProgress) =>
        backtestEach(models, series.returns, { ...options, onProgress }),
      );
      const comparison = compare(backtests, ranking);
      writeReport(flags, () => reportOfBacktests(nameOf(file), series, backtests, comparison));
      printResult(comparison, flags, series);
    });
}
