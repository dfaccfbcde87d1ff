"""A right compiler for the chapter on variables, for the grader's tests.

../mistakes.txt spoils it.
"""

from ast import Add, Assign, BinOp, Call, Constant, Expr, Module, Name, UnaryOp, expr, stmt

from x86_ast import Arg, Callq, Deref, Immediate, Instr, Reg, Variable, X86Program

RAX, RDI, RBP, RSP = map(Reg, ["rax", "rdi", "rbp", "rsp"])


def move(source: Arg, target: Arg) -> Instr:
    return Instr("movq", [source, target])


def operand(atom: expr) -> Arg:
    return Immediate(atom.value) if isinstance(atom, Constant) else Variable(atom.id)


def select_value(value: expr, target: Arg) -> list[Instr | Callq]:
    match value:
        case Call(Name("input_int")):
            return [Callq("read_int", 0), move(RAX, target)]
        case UnaryOp(_, atom):
            return [move(operand(atom), target), Instr("negq", [target])]
        case BinOp(left, op, right):
            name = "addq" if isinstance(op, Add) else "subq"
            # The target may be the right operand too.
            work = RAX if operand(right) == target else target
            steps = [move(operand(left), work), Instr(name, [operand(right), work])]
            return [*steps, move(work, target)]
    return [move(operand(value), target)]


def needs_register(source: Arg, target: Arg) -> bool:
    if isinstance(source, Immediate):
        return not -(2**31) <= source.value < 2**31
    return isinstance(source, Deref) and isinstance(target, Deref)


class Compiler:
    def remove_complex_operands(self, program: Module) -> Module:
        body: list[stmt] = []

        def atom(e: expr) -> expr:
            if isinstance(e, Constant | Name):
                return e
            value = simple(e)
            body.append(Assign([Name(f"tmp.{len(body)}")], value))
            return body[-1].targets[0]

        def simple(e: expr) -> expr:
            match e:
                case UnaryOp(op, inner):
                    return UnaryOp(op, atom(inner))
                case BinOp(left, op, right):
                    return BinOp(atom(left), op, atom(right))
                case Call(callee, args):
                    return Call(callee, [atom(it) for it in args], [])
            return e

        for statement in program.body:
            statement.value = simple(statement.value)
            body.append(statement)
        return Module(body, [])

    def select_instructions(self, program: Module) -> X86Program:
        body: list[Instr | Callq] = []
        for statement in program.body:
            match statement:
                case Expr(Call(Name("print"), [atom])):
                    body += [move(operand(atom), RDI), Callq("print_int", 1)]
                case Expr(value):
                    body += select_value(value, RAX)
                case Assign([target], value):
                    body += select_value(value, operand(target))
        return X86Program(body)

    def assign_homes(self, program: X86Program) -> X86Program:
        homes: dict[Arg, Arg] = {}

        def home(arg: Arg) -> Arg:
            if isinstance(arg, Variable):
                return homes.setdefault(arg, Deref("rbp", -8 * (len(homes) + 1)))
            return arg

        for instr in program.body:
            if isinstance(instr, Instr):
                instr.args = [home(it) for it in instr.args]
        self.spills = len(homes)
        return program

    def patch_instructions(self, program: X86Program) -> X86Program:
        body: list[Instr | Callq] = []
        for instr in program.body:
            match instr:
                case Instr("movq", [source, target]) if source == target:
                    pass
                case Instr(name, [source, target]) if needs_register(source, target):
                    scratch = Reg("r11") if target == RAX else RAX
                    body += [move(source, scratch), Instr(name, [scratch, target])]
                case _:
                    body.append(instr)
        return X86Program(body)

    def prelude_and_conclusion(self, program: X86Program) -> X86Program:
        frame = Immediate((self.spills + 1) // 2 * 16)
        prelude = [Instr("pushq", [RBP]), move(RSP, RBP), Instr("subq", [frame, RSP])]
        leave = [Instr("addq", [frame, RSP]), Instr("popq", [RBP]), Instr("retq", [])]
        return X86Program([*prelude, *program.body, move(Immediate(0), RAX), *leave])
