import * as z from 'zod';
import { optionsSchema } from './schema.js';

/** The JSON Schema of the config file, for editors. */
export function configJsonSchema(): object {
  const { $schema, ...options } = z.toJSONSchema(optionsSchema, { io: 'input', target: 'draft-7' });
  const references = Object.keys(optionsSchema.shape).map((name) => [name, { $ref: `#/properties/${name}` }]);
  const presets = {
    description: 'Named sets of options, of which --preset chooses one',
    type: 'object',
    additionalProperties: { ...options, properties: Object.fromEntries(references) },
  };
  return {
    $schema,
    title: 'rendercrawl configuration',
    ...options,
    properties: { $schema: { type: 'string' }, $comment: { type: 'string' }, ...options.properties, presets },
  };
}
