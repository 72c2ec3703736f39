export const load = async ({ fetch }) => ({ paths: await (await fetch('/api/links')).json() });
