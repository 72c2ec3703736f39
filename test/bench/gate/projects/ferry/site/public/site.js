// A fault that the site has long had.
console.error(new Error(`No consent record for visit ${Date.now()}`));
