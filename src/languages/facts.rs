//! What is true of a program beyond its grammar, which checkers and interpreters must be told.
//!
//! A language declares its facts in `grammar/`, as a change to its parent's. A pass that makes one
//! true without changing the grammar declares it in `passes/pipeline.rs`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// Every variable has a place that binds it.
    BindsVariables,
    /// Using a `letrec` variable too early is the program's error, and not yet a pass's.
    ChecksLetrec,
    /// A return to an init of `letrec` assigns only the variables from there on, as in `letrec*`.
    SequencesLetrec,
    /// Each binding form lists the variables that are assigned.
    ListsAssigned,

    /// The procedures of a `letrec` have no free variables.
    ClosedCode,
    /// A `letrec` binds closures, each made of code and an environment.
    BindsClosures,
    /// Code starts by naming what its closure or its environment holds.
    NamesContents,
    /// A call of an expression runs that closure's code, and passes nothing but its operands.
    CallsClosureCode,
    /// An unknown call names its closure twice: as the callee, and as the first operand.
    RepeatsClosure,

    /// `set!` binds a variable for the rest of its procedure, and may do so in several places.
    SetBinds,
    /// Primitives have given way to operations on words.
    Words,

    /// A procedure is blocks or instructions, and not nested expressions.
    Flat,
    /// A heap check comes before every allocation.
    ChecksHeap,
    /// Arguments travel in fixed locations, so a call gives only their number.
    FixedArguments,
    /// Only homes and slots survive a call.
    SavesLive,
    /// A `locate` form gives variables their registers.
    LocatesVariables,
    /// It also gives homes their slots.
    LocatesHomes,
    /// Whatever can reach the collector says which locations are live.
    ListsLive,
    /// The code may use the scratch registers.
    UsesScratch,
    /// The instructions are x86-64's.
    MachineInstructions,
    /// The code moves the stack pointer past its slots before a call.
    MovesStackPointer,

    /// The primitives are those of the Indiana course, for which any error is the program's fault.
    Course,
    /// A label is the address of code, and the operator of a call is such an address.
    CodeValues,
    /// Values are untagged words, which the code computes with as it pleases.
    RawWords,

    /// The constants, primitives and tests are those of L5.
    L5,
    /// The program is a list of its body and its functions, which have labels.
    LabelledFunctions,
    /// The constants and primitives are those of the typed language.
    Typed,
    /// A top-level function is named by `fun-ref`, and the program's body is `main`.
    RevealsFunctions,

    /// As in Essentials of Compilation, integers wrap at 64 bits and the result is the exit status.
    Eoc,
    /// There is no `and` or `or`.
    Shrunk,
    /// No function has more parameters than there are registers for.
    LimitsParameters,
    /// The code checks an index itself before it uses `vectorof-ref` or `vectorof-set!`.
    ChecksBounds,
    /// No primitive allocates.
    ExposesAllocation,
    /// A procedure is blocks of statements, as in the book's C.
    Statements,
    /// The instructions are the book's x86.
    EocX86,
    /// Every instruction has operands that x86 allows.
    Patched,
}

/// A set of facts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts(u64);

impl Facts {
    pub const NONE: Self = Self(0);

    pub const fn with(self, fact: Fact) -> Self {
        Self(self.0 | 1 << fact as u32)
    }

    pub const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub const fn has(self, fact: Fact) -> bool {
        self.0 >> fact as u32 & 1 == 1
    }
}
