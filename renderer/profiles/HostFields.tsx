import type { ReactElement } from 'react';
import { MACHINE_FIELDS } from '../../shared/profiles/fields.ts';
import { type HostProfile, isPlaceholder } from '../../shared/profiles/profile.ts';
import { KeptFields } from './KeptFields.tsx';
import { type FieldBinding, ProfileField } from './ProfileField.tsx';

export interface ProfileProps {
  profile: HostProfile;
  onChange(profile: HostProfile): void;
}

function bind({ profile, onChange }: ProfileProps): FieldBinding {
  return { values: profile, onChange: (changes) => onChange({ ...profile, ...changes } as HostProfile) };
}

export function ConnectionFields(props: ProfileProps): ReactElement {
  const field = bind(props);
  const { userName } = props.profile;
  const userHelp =
    userName !== 'notset' && isPlaceholder(userName) ? 'This is a placeholder, and is not used.' : undefined;
  return (
    <>
      <div className="profile-grid">
        <ProfileField {...field} name="hostNickname" />
        <ProfileField {...field} name="host" />
        <ProfileField {...field} name="userName" help={userHelp} />
        <ProfileField {...field} name="hostAliases" />
        <ProfileField {...field} name="gatewayHost" placeholder="None" />
        <ProfileField {...field} name="sshPort" span={1} placeholder="22" />
        <ProfileField {...field} name="sshCommand" span={2} placeholder="Built in" mono />
        <ProfileField {...field} name="note" span={6} />
      </div>
      <KeptFields profile={props.profile} fields={MACHINE_FIELDS} />
    </>
  );
}

export function SiteFields(props: ProfileProps): ReactElement {
  const field = bind(props);
  return (
    <div className="profile-grid">
      <ProfileField {...field} name="setupLines" span={6} placeholder="None" mono />
      <ProfileField {...field} name="submitWrapper" placeholder="None" mono />
      <ProfileField {...field} name="bankListCommand" placeholder="None" mono />
      <ProfileField {...field} name="installDirectory" span={2} placeholder="In your home folder" />
      <ProfileField {...field} name="logDirectory" span={2} placeholder="Your home folder" />
      <ProfileField {...field} name="directory" span={2} placeholder="None" />
      <ProfileField {...field} name="maximumNodes" span={2} placeholder="No limit" />
      <ProfileField {...field} name="maximumProcessors" span={2} placeholder="No limit" />
      <ProfileField {...field} name="gracePeriod" span={2} />
      <ProfileField {...field} name="bankRequired" span={6} />
    </div>
  );
}
