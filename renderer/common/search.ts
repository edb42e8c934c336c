interface Searchable {
  label: string;
  note?: string;
}

/** From 0 for the very name to 3 for a match that lies inside a word or in the note; undefined for none. */
function matchRank({ label, note = '' }: Searchable, search: string): number | undefined {
  const [name, asked] = [label.toLowerCase(), search.trim().toLowerCase()];
  const words = asked.split(/\s+/);
  if (!words.every((word) => `${name} ${note.toLowerCase()}`.includes(word))) return undefined;
  if (name === asked) return 0;
  if (name.startsWith(asked)) return 1;
  return words.every((word) => ` ${name}`.includes(` ${word}`)) ? 2 : 3;
}

/** The items that match, best first, and otherwise in their order. */
export function bestMatches<Item extends Searchable>(items: Item[], search: string): Item[] {
  return items
    .flatMap((item) => {
      const rank = matchRank(item, search);
      return rank === undefined ? [] : [{ item, rank }];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
