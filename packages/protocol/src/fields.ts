import { malformed, type Envelope } from './codec';
import { LIMITS } from './limits';

export const isString = (value: unknown): value is string => typeof value === 'string';
export const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
export const isText = (value: unknown): value is string => isString(value) && value.length <= LIMITS.text;

export function field<T>(message: Envelope, name: string, valid: (value: unknown) => boolean, shape: string): T {
  if (!valid(message[name])) throw malformed(`"${name}" must be ${shape}`);
  return message[name] as T;
}

export function optional<T>(
  message: Envelope,
  name: string,
  valid: (value: unknown) => boolean,
  shape: string,
): T | undefined {
  return message[name] == null ? undefined : field<T>(message, name, valid, shape);
}
