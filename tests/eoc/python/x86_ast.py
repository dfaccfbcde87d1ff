"""Stands in for the course's file of this name."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Variable:
    id: str

    def __str__(self) -> str:
        return self.id


@dataclass(frozen=True)
class Immediate:
    value: int

    def __str__(self) -> str:
        return f"${self.value}"


@dataclass(frozen=True)
class Reg:
    id: str

    def __str__(self) -> str:
        return f"%{self.id}"


@dataclass(frozen=True)
class Deref:
    reg: str
    offset: int

    def __str__(self) -> str:
        return f"{self.offset}(%{self.reg})"


Arg = Variable | Immediate | Reg | Deref


@dataclass
class Instr:
    instr: str
    args: list[Arg]

    def __str__(self) -> str:
        return f"{self.instr} {', '.join(map(str, self.args))}"


@dataclass
class Callq:
    func: str
    num_args: int

    def __str__(self) -> str:
        return f"callq {self.func}"


@dataclass
class X86Program:
    body: list[Instr | Callq]

    def __str__(self) -> str:
        return "\t.globl main\nmain:\n" + "".join(f"\t{it}\n" for it in self.body)
