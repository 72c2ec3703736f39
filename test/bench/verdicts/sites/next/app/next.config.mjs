export default { eslint: { ignoreDuringBuilds: true }, experimental: { cpus: 1 } };
