// Two levels of help: --help has a command's usual flags, and --help-all has every one.

import { type Command, CommanderError, Help, Option } from 'commander';

export interface HelpPage {
  /** The long flags that --help lists, in this order. Any other flag is only under --help-all. */
  usual: string[];
  /** Whole command lines, which fit in 78 columns. */
  examples: string[];
  /** Lines to print after the examples. */
  notes?: string[];
}

/** Lays out the given flags alone, as one list. */
class ShortHelp extends Help {
  constructor(private readonly flags: string[]) {
    super();
  }

  override visibleOptions(command: Command): Option[] {
    const options = super.visibleOptions(command);
    return this.flags.map((flag) => {
      const option = options.find(({ long }) => long === flag);
      if (!option) throw new Error(`The help of ${command.name()} lists ${flag}, which is not one of its flags.`);
      return option;
    });
  }

  override groupItems<T extends Command | Option>(_: T[], shown: T[], groupOf: (item: T) => string): Map<string, T[]> {
    return super.groupItems([], shown, (item) => (item instanceof Option ? 'Options:' : groupOf(item)));
  }
}

function addPage(command: Command, { usual, examples, notes }: HelpPage): void {
  const heading = examples.length > 1 ? 'Examples:' : 'Example:';
  const ending = ['', heading, ...examples.map((line) => `  ${line}`), ...(notes ? ['', ...notes] : [])];
  command
    .option('--help-all', command.parent ? 'show every flag' : 'show every flag of every command')
    .helpOption('-h, --help', 'show the short help')
    .addHelpText('after', ending.join('\n'))
    // Only the layout is replaced, so that "Did you mean" still knows every flag.
    .configureHelp({
      formatHelp(_, { helpWidth }) {
        const short = Object.assign(new ShortHelp([...usual, '--help', '--help-all']), { helpWidth });
        return short.formatHelp(command, short);
      },
    });
}

function showEveryFlag(commands: Command[]): never {
  for (const [k, command] of commands.entries()) {
    if (k > 0) command.addHelpText('before', '\n');
    command.configureHelp({}).outputHelp();
  }
  throw new CommanderError(0, 'commander.helpDisplayed', 'The help was shown.');
}

/** Call it once every command has its flags. `pages` go by the commands' names, and `args` are what was typed. */
export function addHelp(program: Command, pages: Record<string, HelpPage>, args: readonly string[]): void {
  const everyCommand = [program, ...program.commands];
  for (const command of everyCommand) addPage(command, pages[command.name()]);
  // The program takes its own flags from anywhere on the line, before it knows which command is meant.
  program.on('option:help-all', () => {
    const [named] = args.flatMap((word) => program.commands.filter((command) => command.name() === word));
    showEveryFlag(named ? [named] : everyCommand);
  });
}
