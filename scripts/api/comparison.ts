// Compares a released type with its successor, member by member. Assignability will not do: it misses a lost optional
// key or parameter, and it refuses any two copies of a class with private members.
import ts from 'typescript';

/** Whether a game supplies the value or receives it. An input may widen, and an output may narrow. */
export type Flow = 'input' | 'output';

const reversed = (flow: Flow): Flow => (flow === 'input' ? 'output' : 'input');
const partsOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
const isObject = (type: ts.Type) => !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
const isOptional = (member: ts.Symbol) => !!(member.flags & ts.SymbolFlags.Optional);
const fewest = (attempts: string[][]) => attempts.reduce((a, b) => (b.length < a.length ? b : a));
const argumentsOf = (type: ts.Type) => type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments ?? [];

/** The name of a class, interface or alias, less the suffix by which API Extractor avoids a clash. */
function nameOf(type: ts.Type): string | undefined {
  const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
  return symbol?.name.replace(/_\d+$/, '');
}

function hasModifier(member: ts.Symbol, flags: ts.ModifierFlags): boolean {
  return !!member.declarations?.some((declaration) => ts.getCombinedModifierFlags(declaration) & flags);
}

function isReadonly(member: ts.Symbol): boolean {
  const has = (test: (node: ts.Node) => boolean) => !!member.declarations?.some(test);
  return hasModifier(member, ts.ModifierFlags.Readonly) || (has(ts.isGetAccessor) && !has(ts.isSetAccessor));
}

const isWriteOnly = (member: ts.Symbol) => !!member.declarations?.every(ts.isSetAccessor);

function membersOf(type: ts.Type): Map<string, ts.Symbol> {
  const isPublic = (member: ts.Symbol) =>
    !/^#|^prototype$/.test(member.name) && !hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier);
  return new Map(
    type
      .getProperties()
      .filter(isPublic)
      .map((member) => [member.name, member]),
  );
}

/** The fewest and the most arguments of a call. */
function arityOf({ parameters }: ts.Signature): [least: number, most: number] {
  const declared = parameters.map((parameter) => parameter.valueDeclaration as ts.ParameterDeclaration | undefined);
  const least = declared.filter((parameter) => !parameter?.questionToken && !parameter?.dotDotDotToken).length;
  return [least, declared.at(-1)?.dotDotDotToken ? Infinity : declared.length];
}

export class Comparison {
  private readonly checker: ts.TypeChecker;
  private readonly known = { input: new Map<ts.Type, Map<ts.Type, string[]>>(), output: new Map() };

  /**
   * A handle is an object with methods or read-only members that the package makes and a game hands back, as a crowd is.
   * It may gain members, though it is an input. `handles` gives each one's successor by name, and `found` collects them.
   */
  constructor(
    private readonly program: ts.Program,
    private readonly handles: ReadonlyMap<string, ts.Type>,
    private readonly found = new Map<string, ts.Type>(),
  ) {
    this.checker = program.getTypeChecker();
  }

  /** The breaks between two types, which the messages call `path`. */
  compare(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    if (old === now || (flow === 'output' && old.flags & ts.TypeFlags.Void)) return [];
    if (old.flags & now.flags & ts.TypeFlags.IndexedAccess) {
      // `Events[K]`: event by event, and not as one union of them all.
      const [before, after] = [old, now].map((type) => (type as ts.IndexedAccessType).objectType);
      return this.compare(before, after, flow, path);
    }
    [old, now] = [old, now].map((type) => this.widest(type));
    const name = nameOf(old);
    if (name && name === nameOf(now) && argumentsOf(old).length === 0) path = name;
    if (old.isUnion() || now.isUnion()) return this.unions(old, now, flow, path);
    if (!isObject(old) || !isObject(now)) return this.assignable(old, now, flow, path);

    const known: Map<ts.Type, string[]> = this.known[flow].get(old) ?? new Map();
    this.known[flow].set(old, known);
    // A type that refers to itself meets the empty list.
    if (!known.has(now)) known.set(now, []).set(now, this.objects(old, now, flow, path));
    return known.get(now)!;
  }

  /** A generic type stands for its constraint. */
  private widest(type: ts.Type): ts.Type {
    if (!(type.flags & ts.TypeFlags.Instantiable)) return type;
    return this.checker.getBaseConstraintOfType(type) ?? this.checker.getUnknownType();
  }

  private changed(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const [was, is] = [old, now].map((type) => this.checker.typeToString(type));
    const cure = flow === 'input' ? 'Accept the released type too' : 'Keep the released type, and add a new name';
    return [`${path} was ${was} and is now ${is}. ${cure}.`];
  }

  private assignable(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const [from, to] = flow === 'input' ? [old, now] : [now, old];
    // A constant's sentences and numbers are its content, and not its type.
    const isContent = flow === 'output' && (to.isNumberLiteral() || (to.isStringLiteral() && to.value.includes(' ')));
    const fits = this.checker.isTypeAssignableTo(from, isContent ? this.checker.getBaseTypeOfLiteralType(to) : to);
    return fits && !(from.flags & ts.TypeFlags.Any && flow === 'output') ? [] : this.changed(old, now, flow, path);
  }

  private unions(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const [before, after] = [partsOf(old), partsOf(now)];
    const best = (pairs: [ts.Type, ts.Type][], otherwise: string[]) => {
      const attempts = pairs.map(([a, b]) => this.compare(a, b, flow, path));
      if (attempts.some((breaks) => breaks.length === 0)) return [];
      const alike = attempts.filter((_, i) => pairs[i].every(isObject));
      return alike.length > 0 ? fewest(alike) : otherwise;
    };
    const lost = (part: ts.Type) =>
      best(
        after.map((other) => [part, other]),
        [`${path} no longer includes ${this.checker.typeToString(part)}. Put it back in the type.`],
      );
    if (flow === 'input') return before.flatMap(lost);

    // An output may gain a state or a kind, and keeps those that it has, because games compare against them.
    const variants = before.filter((part) => this.isVariant(part));
    const others = after.filter((part) => variants.length === 0 || !this.isVariant(part));
    const unexpected = (part: ts.Type) =>
      best(
        before.map((other) => [other, part]),
        this.changed(old, now, flow, path),
      );
    return [...variants.flatMap(lost), ...others.flatMap(unexpected)];
  }

  /** A string, or an object with a string for a tag. */
  private isVariant(type: ts.Type): boolean {
    const isTag = (member: ts.Symbol) => this.checker.getTypeOfSymbol(member).isStringLiteral();
    return type.isStringLiteral() || (isObject(type) && type.getProperties().some(isTag));
  }

  /** A class or an interface of the language, or of another package. */
  private isForeign({ symbol }: ts.Type): boolean {
    if (!(symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
    const file = symbol.declarations![0].getSourceFile();
    return this.program.isSourceFileDefaultLibrary(file) || this.program.isSourceFileFromExternalLibrary(file);
  }

  private objects(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const { checker } = this;
    if ([old, now].every((type) => checker.isArrayType(type) || checker.isTupleType(type))) {
      return this.lists(old, now, flow, path);
    }
    if (this.isForeign(old) || this.isForeign(now)) {
      if (old.symbol !== now.symbol) return this.assignable(old, now, flow, path);
      const [before, after] = [old, now].map((type) => checker.getTypeArguments(type as ts.TypeReference));
      return before.flatMap((argument, i) => this.compare(argument, after[i], flow, path));
    }

    const name = nameOf(old) ?? '';
    const successor = flow === 'input' && this.handles.get(name);
    if (successor) return checker.isTypeAssignableTo(successor, now) ? [] : this.changed(old, now, flow, path);
    const isHandle =
      old.isClassOrInterface() &&
      old.getProperties().some((member) => member.flags & ts.SymbolFlags.Method || isReadonly(member));
    if (isHandle && flow === 'output' && (!this.found.has(name) || name === nameOf(now))) this.found.set(name, now);

    const indexed = checker.getIndexInfosOfType(old).flatMap(({ keyType, type }) => {
      const index = checker.getIndexInfosOfType(now).find((other) => other.keyType === keyType);
      return index ? this.compare(type, index.type, flow, `${path}[]`) : this.changed(old, now, flow, path);
    });
    return [...this.members(old, now, flow, path), ...this.overloads(old, now, flow, path), ...indexed];
  }

  private lists(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const { checker } = this;
    const [from, to] = flow === 'input' ? [old, now] : [now, old];
    const isMutable = (list: ts.Type) => !!list.getProperty('push');
    if (isMutable(to) && !isMutable(from)) return this.changed(old, now, flow, path);
    // A constant's list of choices is a tuple too, and may grow.
    if (!checker.isTupleType(to) || (flow === 'output' && !isMutable(to))) {
      return this.compare(old.getNumberIndexType()!, now.getNumberIndexType()!, flow, `${path}[]`);
    }
    const [before, after] = [old, now].map((type) => checker.getTypeArguments(type as ts.TypeReference));
    if (!checker.isTupleType(from) || before.length !== after.length) return this.changed(old, now, flow, path);
    return before.flatMap((element, i) => this.compare(element, after[i], flow, `${path}[${i}]`));
  }

  private members(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const [before, after] = [membersOf(old), membersOf(now)];
    const breaks = [...before].flatMap(([name, member]) => {
      const [successor, at] = [after.get(name), `${path}.${name}`];
      if (!successor) return [`${at} is gone. Put it back, and mark it @deprecated if it has a successor.`];
      const [was, is] = [member, successor].map((symbol) => this.checker.getTypeOfSymbol(symbol));
      const isSettable = flow === 'output' && !isReadonly(member) && !(member.flags & ts.SymbolFlags.Method);
      if (isSettable && isReadonly(successor)) return [`${at} is now read-only. Let it be set again.`];
      if (isWriteOnly(successor) && !isWriteOnly(member)) return [`${at} can no longer be read. Put its getter back.`];
      const asSet = isSettable && old.isClass() ? this.compare(was, is, 'input', at) : [];
      return [...this.compare(was, is, flow, at), ...asSet];
    });
    if (flow === 'output') return breaks;
    for (const [name, member] of after) {
      const wasRequired = before.has(name) && !isOptional(before.get(name)!);
      if (!isOptional(member) && !wasRequired) breaks.push(`${path}.${name} is now required. Make it optional.`);
    }
    return breaks;
  }

  private overloads(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const isPublic = ({ declaration }: ts.Signature) =>
      !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
      const [before, after] = [old, now].map((type) => this.checker.getSignaturesOfType(type, kind).filter(isPublic));
      if (before.length > 0 && after.length === 0) return [`${path} can no longer be called. Put its signature back.`];
      return before.flatMap((signature) => fewest(after.map((other) => this.signatures(signature, other, flow, path))));
    });
  }

  private signatures(old: ts.Signature, now: ts.Signature, flow: Flow, path: string): string[] {
    const [[wasLeast], [least, most]] = [arityOf(old), arityOf(now)];
    const breaks = old.parameters.flatMap(({ name }, i) => {
      if (i >= most) return [`${path}(${name}) is gone. Put the parameter back.`];
      const [was, is] = [old, now].map((signature) => signature.getTypeParameterAtPosition(i));
      return this.compare(was, is, reversed(flow), `${path}(${name})`);
    });
    // A game's callback may be given more than it takes.
    if (flow === 'output' && least > wasLeast) {
      breaks.push(`${path}(${now.parameters[wasLeast].name}) is now required. Make it optional, or add an overload.`);
    }
    for (const [i, parameter] of (old.typeParameters ?? []).entries()) {
      const [successor, at] = [now.typeParameters?.[i], `${path}<${parameter.symbol.name}>`];
      const [was, is] = [parameter.getDefault(), successor?.getDefault()];
      if (!successor) breaks.push(`${at} is gone. Put the type parameter back.`);
      else if (was) breaks.push(...this.compare(was, is ?? successor, flow, `The default of ${at}`));
    }
    return [...breaks, ...this.compare(old.getReturnType(), now.getReturnType(), flow, `${path}()`)];
  }
}
