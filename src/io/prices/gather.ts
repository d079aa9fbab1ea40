// Finding the assets in one file or many, and reading those that are wanted.

import {
  type Circumstances,
  circumstancesOf,
  isRefusal,
  QuantailError,
  show,
  some,
  withCircumstances,
} from '../../errors.js';
import { assetFinder, folded, UnknownAssets } from '../../portfolio/names.js';
import { checkLimit } from '../limits.js';
import { count, refusal } from '../options.js';
import type { ReadOptions } from '../series/index.js';
import type { NamedTable } from '../tables/file.js';
import { assetsIn, type FileAsset } from './assets.js';
import { groupedNotes } from './notes.js';
import type { Quotes } from './quotes.js';
import type { ReturnsUnit } from './units.js';

export const TABLE_EXTENSION = /\.(csv|tsv|txt|dat|xlsx|json)$/i;

/** The options of `readPrices`. */
export interface PriceOptions extends ReadOptions {
  /** Read only these, and call them so. A name is matched exactly, or else whatever its case or its ticker's spelling. */
  assets?: string[];
  /** The files hold returns in this unit, which are compounded into an index. `'simple'` and `'log'` are fractions. */
  returnsUnit?: ReturnsUnit;
}

export interface Source {
  /** Undefined for bare content. */
  file: string | undefined;
  /** What its asset is called, if it has only one. */
  name: string | undefined;
  tables(options: ReadOptions): NamedTable[];
}

export interface Asset extends Quotes {
  name: string;
  alias?: string;
  file: string | undefined;
}

interface Found {
  name: string;
  /** What a file of one asset calls it, where the file's name is used instead. */
  alias?: string;
  file: string | undefined;
  /** A refusal counts only if the asset turns out to be wanted. Undefined if it is plainly not. */
  quotes?: Quotes | QuantailError;
}

/** The name of the asset of a file that holds only one. */
export const assetNameOf = (file: string): string => file.replace(/^.*[\\/]/, '').replace(TABLE_EXTENSION, '');

function attempt<T>(place: string, where: Circumstances, action: () => T): T | QuantailError {
  try {
    return action();
  } catch (error) {
    if (!isRefusal(error) || error.code === 'INVALID_OPTION') throw error;
    const placed = new QuantailError(error.code, place === '' ? error.message : `${place}: ${error.message}`);
    return withCircumstances(placed, { ...circumstancesOf(error), ...where });
  }
}

function sure<T>(outcome: T | QuantailError): T {
  if (outcome instanceof QuantailError) throw outcome;
  return outcome;
}

function repeated([first, second]: readonly Found[]): QuantailError {
  const where =
    first.file === second.file
      ? `heads two columns${first.file === undefined ? '' : ` of ${show(first.file)}`}`
      : `is in both ${show(first.file)} and ${show(second.file)}`;
  return refusal(`The asset ${show(first.name)} ${where}. Remove or rename one.`);
}

function notesOnPassed(assets: readonly FileAsset[]): string[] {
  return [...new Set(assets.flatMap(({ passedOverAs }) => passedOverAs ?? []))].map((what) => {
    const passed = assets.filter(({ passedOverAs }) => passedOverAs === what);
    return `Passed over columns that ${what}: ${some(passed, 5, ({ name }) => show(name))}.`;
  });
}

/** Reads file after file, and keeps of each only its assets' prices. */
class Gathering {
  readonly found: Found[] = [];
  readonly files: { name: string; notes: string[] }[] = [];
  private readonly options: ReadOptions;
  private readonly wanted: readonly string[] | undefined;
  private readonly keys: ReadonlySet<string>;
  private readonly unit: ReturnsUnit | undefined;
  private read = { assets: 0, longest: 0 };
  /** The wanted names that may yet be found in a looser spelling. */
  sought: readonly string[];

  constructor({ assets, returnsUnit, ...options }: PriceOptions) {
    this.options = returnsUnit ? { ...options, values: 'returns' } : options;
    this.wanted = assets;
    this.keys = new Set(assets?.map(folded));
    this.unit = returnsUnit;
    this.sought = assets ?? [];
  }

  /** Gives the refusal of a file that cannot be opened. */
  add({ file, name, tables }: Source): QuantailError | undefined {
    const all = attempt(file === undefined ? '' : show(file), { file }, () => tables(this.options));
    if (all instanceof QuantailError) return all;
    for (const table of all) {
      if (table.name !== undefined && this.wantedAmong([table.name]).size === 0)
        this.found.push({ name: table.name, file });
      else {
        const failure = this.addTable(file, table.name ?? name, table);
        if (failure) return failure;
      }
    }
    return undefined;
  }

  private addTable(
    file: string | undefined,
    alone: string | undefined,
    { name: part, open }: NamedTable,
  ): QuantailError | undefined {
    const ownName = alone === undefined ? [] : [alone];
    const within = [part, file].filter((each) => each !== undefined).map(show);
    const opened = attempt(within.join(' in '), { file }, () => {
      const table = open();
      const found = table.doubting(() => assetsIn(table, (names) => this.wantedAmong(names), this.unit));
      // Columns that are asked for by name are assets, however they behave.
      const isWhole =
        !this.wanted ||
        (this.wantedAmong(ownName).size > 0 && this.wantedAmong(found.assets.map(({ name }) => name)).size === 0);
      const doubt = isWhole ? found.doubt?.() : undefined;
      if (doubt) throw doubt;
      return found;
    });
    if (opened instanceof QuantailError) return opened;
    const picked = this.wantedAmong(opened.assets.map(({ name }) => name));
    const assets = opened.assets.filter(({ name, passedOverAs }) => !passedOverAs || (this.wanted && picked.has(name)));
    const isAlone = opened.assets.length === 1;
    const isWanted = (name: string): boolean => picked.has(name) || (isAlone && this.wantedAmong(ownName).size > 0);
    if (!this.wanted) checkLimit('assets', this.found.length + assets.length);
    this.files.push({
      name: part ?? file ?? '',
      notes: [...opened.notes, ...(this.wanted ? [] : notesOnPassed(opened.assets))],
    });
    for (const asset of assets) {
      const names = isAlone && alone !== undefined ? { name: alone, alias: asset.name } : { name: asset.name };
      const place = [...(isAlone ? [] : [show(asset.name)]), ...within].join(' in ');
      const quotes = isWanted(asset.name)
        ? attempt(place, { file, asset: isAlone ? undefined : asset.name }, asset.read)
        : undefined;
      if (quotes && !(this.wanted && quotes instanceof QuantailError)) {
        this.read = { assets: this.read.assets + 1, longest: Math.max(this.read.longest, sure(quotes).times.length) };
        const expected = this.wanted ? this.keys.size : assets.length;
        checkLimit('cells', Math.max(this.read.assets, expected) * this.read.longest);
      }
      this.found.push({ ...names, file, quotes });
    }
    return undefined;
  }

  matches(wanted: string): Found[] {
    const key = folded(wanted);
    const read = this.found.filter(({ quotes }) => quotes);
    const exact = read.filter(({ name }) => name === wanted);
    if (exact.length > 0) return exact;
    const alike = read.filter(({ name }) => folded(name) === key);
    if (alike.length > 0) return alike;
    const aliased = read.filter(({ alias }) => alias !== undefined && folded(alias) === key);
    return aliased.length === 1 ? aliased : [];
  }

  /** Finds the one asset whose ticker is the wanted one, written in another way. */
  looseFinder(): (wanted: string) => Found[] {
    const finders = (['name', 'alias'] as const).map((key) => {
      const find = assetFinder(this.found.flatMap((each) => each[key] ?? []));
      return (wanted: string): Found[] => {
        const name = find(wanted);
        const found = this.found.filter((each) => name !== undefined && each[key] === name && each.quotes);
        return key === 'alias' && found.length > 1 ? [] : found;
      };
    });
    return (wanted) => finders.map((find) => find(wanted)).find(({ length }) => length > 0) ?? [];
  }

  private wantedAmong(names: readonly string[]): Set<string> {
    if (!this.wanted) return new Set(names);
    const find = assetFinder(names);
    return new Set([
      ...names.filter((name) => this.keys.has(folded(name))),
      ...this.sought.flatMap((name) => find(name) ?? []),
    ]);
  }
}

function everyAsset(gathering: Gathering, sources: readonly Source[]): Found[] {
  checkLimit('assets', sources.length);
  for (const source of sources) sure(gathering.add(source));
  const byName = new Map<string, Found>();
  for (const found of gathering.found) {
    const earlier = byName.get(found.name);
    if (earlier) throw repeated([earlier, found]);
    byName.set(found.name, found);
  }
  return gathering.found;
}

/** Files named after a wanted asset come first, and the rest are opened only if some asset is still missing. */
function wantedAssets(
  gathering: Gathering,
  sources: readonly Source[],
  wanted: readonly string[],
  notes: string[],
): Found[] {
  const keys = new Set(wanted.map(folded));
  const isNamesake = ({ name }: Source): boolean =>
    sources.length === 1 || (name !== undefined && keys.has(folded(name)));
  const missing = (): string[] => wanted.filter((name) => gathering.matches(name).length === 0);
  const fileKeys = new Set(sources.map(({ name }) => folded(name ?? '')));
  gathering.sought = wanted.filter((name) => !fileKeys.has(folded(name)));
  for (const source of sources.filter(isNamesake)) sure(gathering.add(source));
  const rest = sources.filter((source) => !isNamesake(source));
  gathering.sought = missing();
  const failures = gathering.sought.length === 0 ? [] : rest.flatMap((source) => gathering.add(source) ?? []);
  const unread =
    failures.length > 0 ? `${count(failures.length, 'file')} could not be read, such as ${failures[0].message}` : '';
  const findLoosely = gathering.looseFinder();
  const loose = new Map(missing().map((name) => [name, findLoosely(name)]));
  const unknown = [...loose].flatMap(([name, found]) => (found.length === 0 ? name : []));
  const known = gathering.found.map(({ name }) => name);
  if (unknown.length > 0) throw new UnknownAssets('INVALID_FILE', unknown, known, unread);
  if (unread) notes.push(unread);
  const taken = [...loose].map(([name, [found]]) => `${show(found.name)} for ${show(name)}`);
  if (taken.length > 0) notes.push(`Took the prices of ${some(taken)}.`);
  const askedAs = new Map<Found, string>();
  return wanted.map((name) => {
    const matches = loose.get(name) ?? gathering.matches(name);
    if (matches.length > 1) throw repeated(matches);
    const earlier = askedAs.get(matches[0]);
    if (earlier !== undefined)
      throw new QuantailError('INVALID_OPTION', `${show(earlier)} and ${show(name)} are the same asset. Name it once.`);
    askedAs.set(matches[0], name);
    return { ...matches[0], name };
  });
}

/** Wanted assets come in the order and the spelling in which they were asked for. */
export function gatherAssets(sources: readonly Source[], options: PriceOptions): { assets: Asset[]; notes: string[] } {
  const [gathering, wanted] = [new Gathering(options), options.assets];
  const notes: string[] = [];
  const chosen = wanted ? wantedAssets(gathering, sources, wanted, notes) : everyAsset(gathering, sources);
  const assets = chosen.flatMap(({ quotes, ...names }) => (quotes ? { ...sure(quotes), ...names } : []));
  return { assets, notes: [...notes, ...groupedNotes(gathering.files), ...groupedNotes(assets)] };
}
