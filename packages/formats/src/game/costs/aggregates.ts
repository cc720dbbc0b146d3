import type { Aggregate, NamedAggregates, ProfileFunction } from '@kyfan/game';
import { Fault, type Path } from '../../document/fault';
import { quoted } from '../../text/excerpt';
import { OverLimit } from '../budget';
import { Template, totalOf } from '../constraints/template';
import type { Names } from '../names/names';
import type { Sum } from '../names/resolved';

const UNDEFINED: ProfileFunction = { constant: NaN, index: [], coefficient: [], terms: [] };

/** The sums that players read. Only these are added up in a round. */
export class Aggregates {
  readonly list: Aggregate[] = [];
  private readonly positions = new Map<Sum, number>();

  constructor(
    private readonly dimension: number,
    private readonly names: Names,
  ) {}

  /** Its place in the extended profile. */
  positionOf(sum: Sum, path: Path): number {
    let position = this.positions.get(sum);
    if (position === undefined) {
      const total = totalOf(sum, this.names, path);
      if (!Number.isFinite(total.constant)) throw new Fault(`${sum.name} has no finite value`, path);
      this.positions.set(sum, (position = this.dimension + this.list.push({ name: sum.name, sum: total }) - 1));
    }
    return position;
  }

  /** The file's `aggregates`, for results. It is called last, when the sums that players read are all known. */
  named(): NamedAggregates | undefined {
    const { names } = this;
    const sums: ProfileFunction[] = [];
    const further = new Map<Sum, number>();
    const list = names.ofKind('aggregate').map((declaration) => {
      const { name, path, over } = declaration;
      let overLimit: string | undefined;
      /** An aggregate that no player reads may have no value, as with an infinite column, and the game still stands. */
      const orUndefined = (work: () => ProfileFunction): ProfileFunction => {
        try {
          return work();
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          if (error instanceof OverLimit) overLimit = error.message;
          return UNDEFINED;
        }
      };
      const positionOf = (sum: Sum): number => {
        const known = this.positions.get(sum) ?? further.get(sum);
        if (known !== undefined) return known;
        const position = this.dimension + this.list.length + sums.length;
        sums.push(orUndefined(() => totalOf(sum, names, path)));
        further.set(sum, position);
        return position;
      };
      const { domain, values } = names.formulas.whole(declaration);
      const entries = values.map((formula) =>
        orUndefined(() =>
          new Template(formula, names, path, {
            indexOf: (leaf) => ('index' in leaf ? leaf.index : positionOf(leaf as Sum)),
          }).at(0),
        ),
      );
      if (overLimit) names.files.warn(`the result will lack values of the aggregate ${quoted(name)}: ${overLimit}`);
      return { name, ...(over && { indices: domain.indices }), entries };
    });
    return list.length > 0 ? { sums, list } : undefined;
  }
}
