// Turns the linker's names into those of the source. For C++ it reads as much of the Itanium ABI's mangling as names a
// function or variable; parameter lists are left out, as they are in names from DWARF.

const MAX_MANGLED_LENGTH = 400;
/** GCC marks clones and statics with a suffix: `.constprop.0`, `.lto_priv.3`, `.1234`. */
const compilerSuffix = /(?<=.)\..*$/;

const table = (pairs: string): ReadonlyMap<string, string> =>
  new Map(pairs.split(',').map((pair) => pair.trim().split(':') as [string, string]));
const operators = table(`nw: new,na: new[],dl: delete,da: delete[],ps:+,ng:-,ad:&,de:*,co:~,pl:+,mi:-,ml:*,dv:/,rm:%,
  an:&,or:|,eo:^,aS:=,pL:+=,mI:-=,mL:*=,dV:/=,rM:%=,aN:&=,oR:|=,eO:^=,ls:<<,rs:>>,lS:<<=,rS:>>=,eq:==,ne:!=,lt:<,gt:>,
  le:<=,ge:>=,nt:!,aa:&&,oo:||,pp:++,mm:--,pt:->,cl:(),ix:[]`);
const builtinTypes = table(`v:void,b:bool,c:char,a:signed char,h:unsigned char,s:short,t:unsigned short,i:int,
  j:unsigned int,l:long,m:unsigned long,x:long long,y:unsigned long long,f:float,d:double,w:wchar_t`);
const typeSuffixes = table('P:*,R:&,O:&&,K: const,V: volatile');
const specialNames = table('TV:vtable for,GV:guard variable for');

/** `vectors` are the chip's, without `_vect`. A name that cannot be read is given back as it is. */
export function readableName(linkerName: string, vectors: readonly string[]): string {
  const name = linkerName.replace(compilerSuffix, '');
  const vector = /^__vector_(\d+)$/.exec(name);
  if (vector && Number(vector[1]) < vectors.length) return `${vectors[Number(vector[1])]}_vect`;
  if (!name.startsWith('_Z') || name.length > MAX_MANGLED_LENGTH) return name;
  const reader = new MangledName(name.slice(2));
  const readable = reader.entity();
  return reader.isUnderstood ? readable : name;
}

class MangledName {
  isUnderstood = true;

  constructor(private rest: string) {}

  entity(): string {
    // A thunk moves `this` to another base class's object, and goes on to the function.
    if (this.take(/^T(hn?\d+|vn?\d+_n?\d+)_/)) return `thunk to ${this.name()}`;
    const special = this.lookUp(specialNames, 2);
    return special === undefined ? this.name() : `${special} ${this.name()}`;
  }

  private name(): string {
    if (this.take(/^Z/)) {
      const enclosing = this.name();
      this.until('E', () => this.type());
      return `${enclosing}::${this.name()}`;
    }
    if (!this.take(/^N[rVK]*[RO]?/)) return (this.take(/^St/) ? 'std::' : '') + this.component('');
    let previous = '';
    return this.until('E', () => (previous = this.take(/^St/) ? 'std' : this.component(previous))).join('::');
  }

  private component(enclosing: string): string {
    const name = this.simpleName(enclosing.replace(/<.*/, ''));
    if (!this.take(/^I/)) return name;
    const list = this.until('E', () => this.templateArgument()).join(', ');
    return `${name}<${list}${list.endsWith('>') ? ' ' : ''}>`;
  }

  private simpleName(className: string): string {
    const length = this.take(/^L?(\d+)/);
    if (length) {
      const identifier = this.rest.slice(0, Number(length[1]));
      this.rest = this.rest.slice(Number(length[1]));
      return identifier.startsWith('_GLOBAL__N') ? '(anonymous namespace)' : identifier;
    }
    if (this.take(/^C\d/)) return className;
    if (this.take(/^D\d/)) return `~${className}`;
    if (this.take(/^cv/)) return `operator ${this.type()}`;
    const operator = this.lookUp(operators, 2);
    return operator === undefined ? this.giveUp() : `operator${operator}`;
  }

  private templateArgument(): string {
    const literal = this.take(/^L([a-z])(n?)(\d+)E/);
    if (!literal) return this.type();
    const [, type, sign, digits] = literal;
    return type === 'b' ? String(digits !== '0') : `${sign && '-'}${digits}`;
  }

  private type(): string {
    const suffix = this.lookUp(typeSuffixes, 1);
    if (suffix !== undefined) return this.type() + suffix;
    return this.lookUp(builtinTypes, 1) ?? this.name();
  }

  private until(end: string, read: () => string): string[] {
    const items: string[] = [];
    while (this.isUnderstood && !this.rest.startsWith(end)) items.push(read());
    this.rest = this.rest.slice(1);
    return items;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match;
  }

  private lookUp(codes: ReadonlyMap<string, string>, length: number): string | undefined {
    const meaning = codes.get(this.rest.slice(0, length));
    if (meaning !== undefined) this.rest = this.rest.slice(length);
    return meaning;
  }

  private giveUp(): string {
    this.isUnderstood = false;
    return '';
  }
}
