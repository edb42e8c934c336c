export async function runEngine(_folder: string): Promise<void> {}
