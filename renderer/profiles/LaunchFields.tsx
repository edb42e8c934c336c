import { Code, NativeSelect, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { toFailure } from '../../shared/errors.ts';
import { applyArguments } from '../../shared/launch/arguments.ts';
import { SUPPORTED_METHODS } from '../../shared/launch/methods.ts';
import { previewLaunch } from '../../shared/launch/plan.ts';
import { defaultChoice, describePlacement, needsBank, resolveRequest } from '../../shared/launch/request.ts';
import { methodOf, methodText } from '../../shared/launch/settings.ts';
import { type MethodField, methodUses } from '../../shared/launch/warnings.ts';
import { LAUNCH_FIELDS } from '../../shared/profiles/fields.ts';
import type { HostProfile, LaunchProfile } from '../../shared/profiles/profile.ts';
import { FailureAlert } from '../common/FailureAlert.tsx';
import { fieldText } from './field-text.ts';
import { KeptFields } from './KeptFields.tsx';
import { type FieldBinding, ProfileField } from './ProfileField.tsx';

interface Props {
  profile: HostProfile;
  launch: LaunchProfile;
  onChange(launch: LaunchProfile): void;
}

function MethodSelect({ launch, onChange }: Omit<Props, 'profile'>): ReactElement {
  const current = launch.parallel ? methodText(launch) : '';
  const labels = { [current]: current, ...SUPPORTED_METHODS, '': 'Serial, on the login node' };
  const order = [...new Set([...Object.keys(SUPPORTED_METHODS), '', current])];
  return (
    <NativeSelect
      label={LAUNCH_FIELDS.launchMethod.label}
      style={{ gridColumn: 'span 3' }}
      data={order.map((value) => ({ value, label: Reflect.get(labels, value) }))}
      value={current}
      onChange={({ target: { value } }) =>
        onChange({ ...launch, parallel: value !== '', launchMethodSet: value !== '', launchMethod: value })
      }
    />
  );
}

export function LaunchFields({ profile, launch, onChange }: Props): ReactElement {
  const field: FieldBinding = {
    values: launch,
    onChange: (changes) => onChange({ ...launch, ...changes } as LaunchProfile),
  };
  const method = methodOf(launch);
  /** A field that the method does not use shows only while it holds something, so that it can be cleared. */
  const ifUsed = (name: MethodField, span: number, placeholder: string, mono = false): ReactElement | null => {
    const used = !method || methodUses(method, name);
    if (!used && !fieldText(launch, name)) return null;
    const help = used ? undefined : 'No effect with this launch method.';
    return <ProfileField {...field} {...{ name, span, placeholder, mono, help }} />;
  };
  const parallel = method?.outer !== 'none';
  return (
    <>
      <div className="profile-grid">
        <ProfileField {...field} name="profileName" />
        <MethodSelect launch={launch} onChange={onChange} />
        {parallel && <ProfileField {...field} name="numNodes" span={1} placeholder="Any" />}
        {parallel && <ProfileField {...field} name="numProcessors" span={1} />}
        <ProfileField {...field} name="numThreads" span={1} placeholder="1" />
        {ifUsed('timeLimit', 1, 'Site default')}
        {ifUsed('memory', 2, 'Site default')}
        {ifUsed('partition', 2, 'Site default')}
        {ifUsed('bank', 2, 'Chosen at launch')}
        {ifUsed('qos', 2, 'Site default')}
      </div>
      {applyArguments(launch).arguments.length < launch.arguments.filter(Boolean).length && (
        <Text size="xs" c="var(--caution)">
          Its VisIt arguments override the fields above: <span className="mono">{fieldText(launch, 'arguments')}</span>
        </Text>
      )}
      <Outcome profile={profile} launch={launch} />
      <details className="profile-details">
        <summary>Arguments, commands and limits</summary>
        <div className="profile-grid">
          {ifUsed('launchArgs', 3, 'None', true)}
          {ifUsed('sublaunchArgs', 3, 'None', true)}
          {ifUsed('sublaunchPreCmd', 3, 'None', true)}
          {ifUsed('sublaunchPostCmd', 3, 'None', true)}
          {ifUsed('machinefile', 3, 'None', true)}
          <ProfileField {...field} name="arguments" placeholder="None" mono />
          <ProfileField {...field} name="timeout" />
          <ProfileField {...field} name="constrainNodeProcs" span={6} />
          {launch.constrainNodeProcs && <ProfileField {...field} name="allowableNodes" placeholder="1 2 4" />}
          {launch.constrainNodeProcs && <ProfileField {...field} name="allowableProcs" placeholder="8 16 32" />}
        </div>
      </details>
      <KeptFields profile={launch} fields={LAUNCH_FIELDS} />
    </>
  );
}

/** A browser would otherwise wrap between the hyphens of an option. */
function unbrokenWords(text: string): ReactNode[] {
  return [...text.matchAll(/(\S+)|\s+/g)].map(({ 0: part, 1: word, index }) =>
    word ? (
      <span key={index} className="profile-word">
        {word}
      </span>
    ) : (
      part
    ),
  );
}

/** What the launch profile would do as it stands, or why it would not. */
function Outcome({ profile, launch }: Omit<Props, 'onChange'>): ReactElement {
  try {
    const alone = { ...profile, launchProfiles: [launch] };
    const bankToCome = needsBank(alone, launch) && !defaultChoice(alone).bank;
    const request = resolveRequest(alone, bankToCome ? { bank: 'chosen-bank' } : {});
    const { submitCommand, jobScript } = previewLaunch(request);
    return (
      <>
        <div className="profile-outcome">
          {describePlacement(bankToCome ? { ...request, bank: undefined } : request)}
          {bankToCome && ' You will be asked for the bank.'}
          {request.warnings.map((warning) => (
            <Text size="xs" c="var(--caution)" key={warning}>
              {warning}
            </Text>
          ))}
        </div>
        <details className="profile-details">
          <summary>{jobScript ? 'Submit command and job script' : 'Command'}</summary>
          <Code block mt={6} className="keep-lines wrap-anywhere">
            {unbrokenWords([submitCommand, jobScript].filter(Boolean).join('\n\n'))}
          </Code>
        </details>
      </>
    );
  } catch (error) {
    return <FailureAlert failure={toFailure(error)} />;
  }
}
