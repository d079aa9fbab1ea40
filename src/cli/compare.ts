import type { Command, Option } from 'commander';
import {
  type Ahead,
  compareField,
  type CompareOptions,
  compareOptions,
  USUAL_SIMULATIONS,
} from '../backtest/compare.js';
import type { FieldRun } from '../backtest/field-runs.js';
import { type Field, fieldOf, type FieldPlan, planField } from '../backtest/field.js';
import { QuantailError } from '../errors.js';
import { sum } from '../numeric/linear.js';
import { inputsOf } from '../io/series/inputs.js';
import { reportOfBacktests } from '../report/index.js';
import { engineOf } from '../verbs/catalogue.js';
import { confidenceOption, parseConfidence } from './confidence.js';
import { contendersOf } from './contenders.js';
import { addEstimationFlags, addRollingFlags, rollingOptionsOf } from './estimation-flags.js';
import { FILE_HELP, loadInput, nameOf } from './input.js';
import { addModelListFlag, COMPARED_MODELS, type Flags, modelsOf } from './model-flags.js';
import { addOutputFlags, note, printResult, withProgress } from './output.js';
import { addReportFlag, writeReport } from './page.js';
import { withRegressors } from './regressors.js';
import { shareOut } from './threads.js';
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

/** Each model is backtested, scored and asked for its longer forecast on whichever thread takes it. */
async function runField(
  plan: FieldPlan,
  ranking: CompareOptions,
  tell: (done: number, total: number) => void,
): Promise<Field & { aheads: Ahead[] }> {
  const { horizon = 1, seed } = compareOptions.read(ranking, 'options');
  // Blends take the longest, so they go first, and no core is left with one at the end.
  const weightOf = ([{ model }]: FieldRun[]): number => engineOf(model).members?.(model).length ?? 1;
  const groups = plan.groups.toSorted((a, b) => weightOf(b) - weightOf(a));
  const runs = groups.flat();
  const days = plan.returns.length - (runs[0]?.options.start ?? 0);
  const onProgress = (shares: Float32Array): void =>
    tell(Math.round(days * sum(groups.map(({ length }, k) => length * shares[k]))), days * runs.length);
  const tasks = groups.map((group) => ({ group, returns: plan.returns, horizon, seed }));
  const contenders = (await shareOut(tasks, contendersOf, onProgress)).flat();
  const field = fieldOf(
    { ...plan, groups },
    contenders.map((each) =>
      'error' in each ? new QuantailError(each.error.code, each.error.message) : each.backtest,
    ),
  );
  const aheads = new Map(contenders.flatMap((each) => ('error' in each ? [] : [[each.backtest, each.ahead]])));
  return { ...field, aheads: field.backtests.map((each) => aheads.get(each) as Ahead) };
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
        runField(planField(models, series.returns, options), ranking, onProgress),
      );
      const comparison = compareField(field, ranking);
      writeReport(flags, () => reportOfBacktests(nameOf(file), series, field.backtests, comparison));
      printResult(comparison, flags, { ...series, file: nameOf(file) });
    });
}
