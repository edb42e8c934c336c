import { Text } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Fields } from '../../shared/definitions/fields.ts';
import type { HostProfile, LaunchProfile } from '../../shared/profiles/profile.ts';

/** The fields that go back into an exported file but do nothing here, each with the reason. */
export function KeptFields({
  profile,
  fields,
}: {
  profile: HostProfile | LaunchProfile;
  fields: Fields;
}): ReactElement {
  const rows = [
    ...Object.entries(fields)
      .filter(([, field]) => field.effect === 'none')
      .map(([name, { label, help }]) => [label, String(Reflect.get(profile, name)), help]),
    ...profile.unknownFields.map((node) => [
      node.name,
      'tokens' in node ? node.tokens.join(' ') : '',
      'Farglass does not know this field.',
    ]),
  ];
  return (
    <details className="profile-details">
      <summary>Kept for VisIt, with no effect here ({rows.length})</summary>
      {rows.map(([label, value, reason]) => (
        <Text size="xs" mt={4} key={label}>
          {label}: <span className="mono">{value || '(empty)'}</span>{' '}
          <Text span inherit c="dimmed">
            {reason}
          </Text>
        </Text>
      ))}
    </details>
  );
}
