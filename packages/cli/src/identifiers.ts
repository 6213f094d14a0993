/** A name as C and Verilog take it. */
export function identifier(name: string): string {
  return name.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');
}

/** Takes a name, with underscores after it if it is taken already. */
export function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  while (taken.has(name)) name += '_';
  taken.add(name);
  return name;
}
