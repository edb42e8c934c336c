import type { AttributeValue, Field } from '../../shared/definitions/fields.ts';
import { FarglassError } from '../../shared/errors.ts';
import { joinWords, splitWords } from '../../shared/launch/shell-words.ts';
import { labelOf, PROFILE_FIELDS, type ProfileFieldName } from '../../shared/profiles/fields.ts';

export type ProfileValues = Partial<Record<ProfileFieldName, AttributeValue>>;

const IRREGULAR_FLAGS: Partial<Record<ProfileFieldName, ProfileFieldName>> = {
  sshPort: 'sshPortSpecified',
  sshCommand: 'sshCommandSpecified',
  gatewayHost: 'useGateway',
  maximumNodes: 'maximumNodesValid',
  maximumProcessors: 'maximumProcessorsValid',
};

function flagOf(name: ProfileFieldName): ProfileFieldName | undefined {
  const regular = `${name}Set`;
  return regular in PROFILE_FIELDS ? (regular as ProfileFieldName) : IRREGULAR_FLAGS[name];
}

/** VisIt pairs many values with a switch. Here an empty box is off and anything typed is on. */
export function fieldText(values: ProfileValues, name: ProfileFieldName): string {
  const flag = flagOf(name);
  const value = values[name];
  if ((flag && !values[flag]) || (name === 'userName' && value === 'notset')) return '';
  if (name === 'numThreads' && value === 0) return '';
  if (!Array.isArray(value)) return String(value);
  return name === 'setupLines' ? value.join('\n') : joinWords(value.map(String).filter(Boolean));
}

/** The changes that typed text stands for. Throws if it is no value of the field. */
export function fieldChanges(name: ProfileFieldName, text: string): ProfileValues {
  const flag = flagOf(name);
  const filled = text.trim() !== '';
  const value = filled
    ? parse(name, text)
    : name === 'profileName' || name === 'host'
      ? ''
      : PROFILE_FIELDS[name].default;
  return { [name]: value, ...(flag && { [flag]: filled }) };
}

function parse(name: ProfileFieldName, text: string): AttributeValue {
  const field: Field = PROFILE_FIELDS[name];
  if (name === 'setupLines') return text.split('\n');
  if (field.kind === 'stringVector') return splitWords(text, labelOf(name));
  if (field.kind === 'intVector') return (text.match(/[^\s,]+/g) ?? []).map((word) => wholeNumber(word, 1));
  return field.kind === 'int' ? wholeNumber(text.trim(), field.min ?? 0, field.max) : text.trim();
}

function wholeNumber(text: string, least: number, most?: number): number {
  if (/^\d{1,9}$/.test(text) && Number(text) >= least && Number(text) <= (most ?? Infinity)) return Number(text);
  throw new FarglassError(`A whole number, ${most ? `${least} to ${most}` : `${least} or more`}.`);
}
