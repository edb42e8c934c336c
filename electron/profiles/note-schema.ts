// Every command reads these notes, so they use the small form of zod, and only when the file is there.
import * as z from 'zod/mini';
import type { HostNote } from './host-notes.ts';

const text = z.optional(z.string());
const amount = z.optional(z.number());

const noteSchema = z.object({
  host: z.string(),
  hidden: z.optional(z.boolean()),
  approvedCommands: z.optional(z.array(z.string())),
  lastChoice: z.optional(
    z.object({
      launchProfile: text,
      bank: text,
      partition: text,
      qos: text,
      timeLimit: text,
      nodes: amount,
      ranks: amount,
      threads: amount,
    }),
  ),
});

export const notesSchema = (version: number): z.ZodMiniType<{ hosts: HostNote[] }> =>
  z.object({ version: z.literal(version), hosts: z.array(noteSchema) });
