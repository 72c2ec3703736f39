// A framework's config is a program, which init does not run. This reads what it would give in a production build.
import { parse } from '@babel/parser';
import type { CallExpression, Node, ObjectExpression } from '@babel/types';

/** One setting of a config file. */
export interface Setting {
  /** As text. Absent if it is not set, or cannot be worked out. */
  value?: string;
  /** False if it depends on more than the file shows, such as a variable of the environment. */
  isSure: boolean;
}

const UNKNOWN = Symbol('unknown');
type Value = string | number | boolean | null | undefined | ObjectExpression | typeof UNKNOWN;

/** What a config is told of a production build. */
const IN_PRODUCTION = new Map([
  ['process.env.NODE_ENV', 'production'],
  ['command', 'build'],
  ['mode', 'production'],
]);
/** A constant may be defined by itself. */
const MAX_STEPS = 1000;

/**
 * The setting at `path`, such as `kit.paths.base`, in the file's export, or else in the argument of the call to `plugin`.
 * A `*` stands for the first key.
 */
export function settingIn(text: string, path: string, plugin?: string): Setting {
  const keys = path.split('.');
  if (!text.includes(keys.at(-1) as string)) return { isSure: true };
  try {
    return new Reader(text).setting(keys, plugin);
  } catch {
    return { isSure: false };
  }
}

class Reader {
  private readonly nodes: Node[];
  private isSure = true;
  private steps = 0;

  constructor(private readonly text: string) {
    this.nodes = nodesIn(parse(text, { sourceType: 'module', plugins: ['typescript'], errorRecovery: true }).program);
  }

  setting(keys: string[], plugin: string | undefined): Setting {
    const call = this.nodes.find((node) => node.type === 'CallExpression' && this.textOf(node.callee) === plugin);
    const root = plugin ? call && this.valueOf((call as CallExpression).arguments[0]) : this.exported();
    const value = keys.reduce<Value>((owner, key) => this.property(owner, key), root);
    if (value === UNKNOWN || isObject(value)) return { isSure: false };
    return { value: value === undefined || value === null ? undefined : String(value), isSure: this.isSure };
  }

  private exported(): Value {
    for (const node of this.nodes) {
      if (node.type === 'ExportDefaultDeclaration') return this.valueOf(node.declaration);
      if (node.type === 'AssignmentExpression' && this.textOf(node.left) === 'module.exports') {
        return this.valueOf(node.right);
      }
    }
    return UNKNOWN;
  }

  private property(owner: Value, key: string): Value {
    if (!isObject(owner)) return owner === UNKNOWN ? UNKNOWN : undefined;
    // Set afterwards, as in `config.base = …`, perhaps under a condition.
    if (this.nodes.some((node) => node.type === 'AssignmentExpression' && this.textOf(node.left).endsWith(`.${key}`))) {
      this.isSure = false;
    }
    let fallback: Value;
    for (const member of key === '*' ? owner.properties : owner.properties.toReversed()) {
      if (member.type === 'SpreadElement') {
        const value = this.property(this.valueOf(member.argument), key);
        if (value === UNKNOWN) fallback = UNKNOWN;
        else if (value !== undefined) return value;
      } else if (
        member.type === 'ObjectProperty' &&
        (key === '*' || this.textOf(member.key).replace(/["']/g, '') === key)
      ) {
        return this.valueOf(member.value);
      }
    }
    return fallback;
  }

  private valueOf(node: Node | null | undefined): Value {
    if (!node) return undefined;
    if (++this.steps > MAX_STEPS) return UNKNOWN;
    if (IN_PRODUCTION.has(this.textOf(node))) return IN_PRODUCTION.get(this.textOf(node));
    switch (node.type) {
      case 'ObjectExpression':
        return node;
      case 'StringLiteral':
      case 'BooleanLiteral':
      case 'NumericLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'TemplateLiteral':
        return joined(
          node.quasis.flatMap(({ value, tail }, at) =>
            tail ? [value.raw] : [value.raw, this.valueOf(node.expressions[at])],
          ),
        );
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
        return this.valueOf(node.expression);
      case 'Identifier':
        return node.name === 'undefined' ? undefined : this.constant(node.name);
      case 'MemberExpression':
        if (!/(^|\.)env$/.test(this.textOf(node.object))) {
          return this.property(this.valueOf(node.object), this.textOf(node.property));
        }
        this.isSure = false;
        return undefined;
      // Wrappers such as defineConfig hand their config on.
      case 'CallExpression':
        return node.arguments.map((argument) => this.valueOf(argument)).findLast(isObject) ?? UNKNOWN;
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.valueOf(node.body);
      case 'BlockStatement':
        if (node.body.some(({ type }) => type === 'IfStatement')) this.isSure = false;
        return this.valueOf(node.body.find((statement) => statement.type === 'ReturnStatement')?.argument) ?? UNKNOWN;
      case 'ConditionalExpression':
        return this.depending(node.test, (test) => this.valueOf(test ? node.consequent : node.alternate));
      case 'LogicalExpression':
        return this.depending(node.left, (left) => {
          const isSettled = { '&&': !left, '||': !!left, '??': left !== undefined && left !== null }[node.operator];
          return isSettled ? left : this.valueOf(node.right);
        });
      case 'UnaryExpression':
        return node.operator === '!' ? this.depending(node.argument, (value) => !value) : UNKNOWN;
      case 'BinaryExpression':
        return this.depending(node.left, (left) =>
          this.depending(node.right, (right) => {
            if (/^[=!]==?$/.test(node.operator)) return (left === right) === node.operator.startsWith('=');
            return node.operator === '+' ? joined([left, right]) : UNKNOWN;
          }),
        );
      default:
        return UNKNOWN;
    }
  }

  private depending(node: Node, then: (value: Value) => Value): Value {
    const value = this.valueOf(node);
    return value === UNKNOWN ? UNKNOWN : then(value);
  }

  private constant(name: string): Value {
    for (const node of this.nodes) {
      if (node.type === 'AssignmentExpression' && this.textOf(node.left) === name) this.isSure = false;
    }
    const found = this.nodes.find(
      (node) => node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.id.name === name,
    );
    return found?.type === 'VariableDeclarator' ? this.valueOf(found.init) : UNKNOWN;
  }

  private textOf({ start, end }: Node): string {
    return this.text.slice(start ?? 0, end ?? 0);
  }
}

function isObject(value: Value): value is ObjectExpression {
  return typeof value === 'object' && value !== null;
}

function joined(parts: Value[]): Value {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : UNKNOWN;
}

function nodesIn(node: Node): Node[] {
  const children = Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');
  return [node, ...children.flatMap(nodesIn)];
}
