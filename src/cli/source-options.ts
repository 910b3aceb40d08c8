import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { ScanSource } from '../model/scan';

export interface SourceOptions {
  readonly choose?: ScanSource['choices'];
}

export function addChooseOption(command: Command): Command {
  const collect = (pair: string, earlier: ScanSource['choices']) => {
    const equals = pair.indexOf('=');
    if (equals < 1) throw new InvalidArgumentError('Write it as KEY=VALUE, such as flats=none.');
    return { ...earlier, [pair.slice(0, equals)]: pair.slice(equals + 1) };
  };
  const help = 'pick the flats, a part or a data set of the export; repeatable; "info" lists the choices';
  return command.option('--choose <key=value>', help, collect);
}

export function sourceFrom(location: string, { choose }: SourceOptions): ScanSource {
  return { path: path.resolve(location), ...(choose && { choices: choose }) };
}
