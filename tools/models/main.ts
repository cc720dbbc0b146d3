/** `tsx tools/models/main.ts` rewrites the examples' tables. With `NAME FOLDER` it writes that game at its large size. */
import { EXAMPLES, MODELS, writeModel, type ModelName } from './index';

const names = Object.keys(MODELS) as ModelName[];
const [wanted, folder] = process.argv.slice(2);
const name = names.find((each) => each === wanted);
if (wanted === undefined) names.forEach((each) => writeModel(each, EXAMPLES));
else if (name && folder) console.log(writeModel(name, folder, 'large'));
else throw new Error(`give one of ${names.join(', ')}, and a folder`);
