import { printable } from '@kyfan/game';
import { Command, type Option } from 'commander';
import { description, version } from '#package.json';
import {
  address,
  flag,
  gridFlags,
  inGroup,
  list,
  networkFlags,
  number,
  setFlag,
  settingFlags,
  tableFlags,
} from './flags';

const GAME = 'a YAML or JSON game file, a CSV matrix, or a Gambit .nfg file';

const jsonFlag = (what: string): Option => flag('--json', `print ${what} as JSON`);
const parameterFlag = (): Option =>
  setFlag('--set <name=value>', "change one of the game's parameters; may be repeated", number);

/** What `solve` and `coordinator` have in common. */
function runFlags(): Option[] {
  return [
    ...inGroup('Results:', [
      jsonFlag('the result'),
      flag('--out <file>', 'also save the result, as .json or .csv'),
      flag('--start <result>', 'start from the strategies and prices of a saved result'),
      flag('--trace <file>', 'record every iteration, as JSON Lines'),
    ]),
    ...settingFlags(),
    ...inGroup('Watching:', [
      flag('--dashboard', 'serve a live page, and keep it up after the run'),
      flag('--dashboard-listen <host:port>', 'where to serve it (default: a free port)', address),
      flag('--pace <pace>', 'auto, off, paused, or iterations a second (default: auto)'),
    ]).map((option) => option.implies({ dashboard: true })),
    ...inGroup('Failures:', [
      flag('--checkpoint <file>', 'save the run now and then, and when it ends or is interrupted'),
      flag('--checkpoint-every <seconds>', 'the time between checkpoints (default: 30)', number),
      flag('--resume', 'go on from the checkpoint'),
      flag('--grace <seconds>', 'how long to wait for a lost player (default: 60)', number),
      flag('--silence <seconds>', 'how long a silent player takes to count as lost (default: 15)', number),
    ]),
    ...networkFlags(),
    ...tableFlags(),
  ];
}

/** Every command and flag. A command's code is loaded only when it is the one that runs. */
export function program(): Command {
  const kyfan = new Command('kyfan')
    .description(`${description}.`)
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's help")
    .addHelpText('after', '\nTo begin:\n  kyfan example river-basin\n  kyfan solve river-basin.yaml')
    .configureOutput({ outputError: (text, write) => write(text.split('\n').map(printable).join('\n')) })
    .exitOverride();
  const command = (name: string, job: string, options: Option[]): Command =>
    options.reduce((made, option) => made.addOption(option), kyfan.command(name).description(job));

  command('solve', 'solve a game on this machine, with player processes on loopback', [
    parameterFlag(),
    flag(
      '--processes <number>',
      'player processes (default: one a player up to 8 players, then one a core; at most 3 above 10,000)',
      number,
    ),
    flag('--in-process', 'start no process; the iterates are the same'),
    flag('--restarts <number>', 'how often a dead player process is started again (default: 3)', number),
    ...runFlags(),
  ])
    .argument('<game>', GAME)
    .action(async (game, flags) => (await import('./commands/solve')).solve(game, flags));

  command('example', 'list the bundled games, or write one into the current folder', [
    flag('--force', 'replace files that have been changed'),
  ])
    .argument('[name]', 'the game to write')
    .action(async (name, flags) => (await import('./commands/example')).example(name, flags));

  command('check', 'validate a game, and say whether it is convex, only monotone, or neither', [
    parameterFlag(),
    flag('--at <result>', "also judge the second-order approximation at a saved result's strategies"),
    jsonFlag('the verdict'),
    ...tableFlags(),
  ])
    .argument('<game>', GAME)
    .action(async (game, flags) => (await import('./commands/check')).check(game, flags));

  command('split', 'write a file for the coordinator and for each player, with only what each may know', [
    flag('--out <folder>', 'where to write them').makeOptionMandatory(),
    parameterFlag(),
    ...tableFlags(),
  ])
    .argument('<game>', GAME)
    .action(async (game, flags) => (await import('./commands/split')).split(game, flags));

  command('coordinator', 'wait for the players of a split game, and solve it', [
    flag('--listen <host:port>', 'where to listen (default: a free port on loopback)', address),
    flag('--cert <file>', 'a PEM certificate, to serve wss'),
    flag('--key <file>', "the certificate's PEM key"),
    flag('--wait <seconds>', 'how long to wait for all players at first (default: no limit)', number),
    ...runFlags(),
  ])
    .argument('<file>', 'the coordinator.yaml that split wrote')
    .action(async (file, flags) => (await import('./commands/coordinator')).coordinator(file, flags));

  command('player', 'seat players of a split game at a coordinator', [
    flag('--connect <url>', "the coordinator's ws:// or wss:// address").makeOptionMandatory(),
    flag('--cost <file>', 'your own cost, for an open seat'),
    flag('--ca <file>', "the PEM certificate of the authority that signed the coordinator's"),
    flag('--listen <host:port>', 'where neighbours call, under the method consensus (default: a free port)', address),
    flag('--rank <number>', "this process's place among those that share a folder, from 0", number),
    flag('--size <number>', 'how many processes share it (default: as mpirun or srun says, else 1)', number),
    flag('--wait <seconds>', 'how long to keep trying while there is no coordinator (default: 3600)', number),
    jsonFlag('the outcome'),
    ...tableFlags(),
  ])
    .argument('<files...>', "players' files, or a folder of them to take a share of")
    .action(async (files, flags) => (await import('./commands/player')).player(files, flags));

  command('host', 'let a room of phones play a game, and solve it again whenever one of them changes its cost', [
    flag(
      '--listen <host:port>',
      'where phones connect, such as 0.0.0.0:7400 (default: a free port on loopback)',
      address,
    ),
    flag(
      '--dashboard-listen <host:port>',
      "where to serve the host's page (default: a free port on loopback)",
      address,
    ),
    flag('--seats <folder>', 'keep the open seats for programs, and write their files there'),
    flag('--patience <seconds>', 'how long one participant may hold up one solve (default: 3)', number),
    flag('--time-limit <seconds>', 'the longest that one solve may take (default: 10)', number),
    flag('--tol <number>', 'the relative accuracy that counts as solved', number),
    parameterFlag(),
    jsonFlag('each result'),
    ...tableFlags(),
  ])
    .argument('<game>', GAME)
    .action(async (game, flags) => (await import('./commands/host')).host(game, flags));

  command('study', 'compare methods, parameters and network conditions', [
    flag('--out <folder>', 'where to write the CSV, the report and the figures').default('study'),
    setFlag('--set <name=list>', "values of one of the game's parameters; may be repeated", list),
    flag('--processes <number>', 'player processes, real or simulated', number),
    flag('--real', 'use real processes and delays, rather than a virtual clock'),
    flag('--jobs <number>', 'how many runs go at once (default: one a core, or 1 with --real)', number),
    jsonFlag('the rows'),
    ...gridFlags(),
    ...tableFlags(),
  ])
    .argument('<games...>', GAME)
    .action(async (games, flags) => (await import('./commands/study')).study(games, flags));

  command('view', 'replay a recorded run in the browser', [
    flag('--listen <host:port>', 'where to serve it (default: a free port on loopback)', address),
    flag('--out <file>', 'write it as one .html file instead').conflicts('listen'),
  ])
    .argument('<trace>', 'the file that --trace wrote')
    .action(async (trace, flags) => (await import('./commands/view')).view(trace, flags));

  return kyfan;
}
