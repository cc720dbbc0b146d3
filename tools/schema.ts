// Writes kyfan.schema.json from the validator: npm run schema
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gameSchema } from '@kyfan/formats';

writeFileSync(join(__dirname, '..', 'kyfan.schema.json'), `${JSON.stringify(gameSchema(), null, 2)}\n`);
