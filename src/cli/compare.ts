import type { Command, Option } from 'commander';
import { compareField, USUAL_SIMULATIONS } from '../backtest/compare.js';
import { backtest } from '../backtest/backtest.js';
import { type Field, fieldOf, type FieldPlan, planField } from '../backtest/field.js';
import { isRefusal } from '../errors.js';
import { sum } from '../numeric/linear.js';
import { inputsOf } from '../io/series/inputs.js';
import { reportOfBacktests } from '../report/index.js';
import { confidenceOption, parseConfidence } from './confidence.js';
import { addEstimationFlags, addRollingFlags, rollingOptionsOf } from './estimation-flags.js';
import { FILE_HELP, loadInput, nameOf } from './input.js';
import { addModelListFlag, COMPARED_MODELS, type Flags, modelsOf } from './model-flags.js';
import { addOutputFlags, note, printResult, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { withRegressors } from './regressors.js';
import { elsewhere } from './threads.js';
import { parseValue, pick } from './values.js';

/** A number below 1 is the confidence of the model set, as it was before the flag took a VaR's. */
function eitherConfidence(command: Command): Option {
  const description =
    'the confidence of the VaR in percent, such as 99 or 99,97.5 (default: 99,95); a number below 1 is taken as --set-confidence';
  return confidenceOption(description).argParser((text, earlier: number[] = []) => {
    const given = parseValue(text);
    if (Number.parseFloat(text) >= 1 || Array.isArray(given)) return parseConfidence(text, earlier);
    note(`--confidence ${text} is taken as --set-confidence. For a VaR, give a percentage, such as --confidence 99.`);
    command.setOptionValue('setConfidence', given);
    return earlier;
  });
}

async function runField(plan: FieldPlan, tell: (done: number, total: number) => void): Promise<Field> {
  const { runs, returns } = plan;
  const progress = runs.map(() => 0);
  const run = (k: number): Promise<Parameters<typeof fieldOf>[1][number]> => {
    const onProgress = (done: number, total: number): void => {
      progress[k] = done;
      tell(sum(progress), runs.length * total);
    };
    const [{ model }, options] = [runs[k], { ...runs[k].options, onProgress }];
    return elsewhere(
      (library) => library.backtest(model, returns, options),
      () => backtest(model, returns, options),
    ).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      return error;
    });
  };
  // Blends take the longest, so they go first, and no core is left with one at the end.
  const blends = runs.map(({ model }, k) => (model.kind === 'combine' ? run(k) : undefined));
  return fieldOf(plan, await Promise.all(blends.map((started, k) => started ?? run(k))));
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description("rank models on one series, give each one's risk, and advise which to use")
    .argument('<file>', FILE_HELP);
  addOutputFlags(
    addRollingFlags(
      addEstimationFlags(addModelListFlag(addReportFlag(command), COMPARED_MODELS), eitherConfidence(command)),
    ),
  )
    .option('--horizon <days>', 'how many days the longer forecast covers (default: 10)', parseValue)
    .option('--backtest-horizon <days>', 'rank forecasts of the return over this many days (default: 1)', parseValue)
    .option('--set-confidence <level>', 'the confidence of the model confidence set (default: 0.9)', parseValue)
    .action(async (file: string, flags: Flags) => {
      const models = modelsOf(flags, COMPARED_MODELS);
      const { series } = await loadInput(file, withRegressors(flags, models));
      const options = {
        ...rollingOptionsOf(flags, series),
        ...inputsOf(series),
        monteCarlo: USUAL_SIMULATIONS,
        ...(flags.backtestHorizon !== undefined && { horizon: flags.backtestHorizon as number, overlap: false }),
      };
      const ranking = {
        horizon: (flags.backtestHorizon as number | undefined) ?? 10,
        ...pick({ ...flags, confidence: flags.setConfidence }, ['horizon', 'confidence', 'seed']),
      };
      const field = await withProgress('days', (onProgress) =>
        runField(planField(models, series.returns, options), onProgress),
      );
      const comparison = compareField({ ...field, isScored: true }, ranking);
      writeReport(flags, () => reportOfBacktests(nameOf(file), series, field.backtests, comparison));
      printResult(comparison, flags, { ...series, file: nameOf(file) });
    });
}
