// Builds, if the build is not current, when npm packs the project or installs it from git.
import { installAndBuild } from '../bin/setup.js';

// npm hands its own flags down. With these, the build's tools would be installed elsewhere, or not at all.
for (const flag of ['global', 'location', 'prefix', 'dry_run']) delete process.env[`npm_config_${flag}`];

installAndBuild();
