//! The quick ways to an executable give the same one as the plain ways.

use super::{Folder, tests};
use crate::support::Outcome;

tests![
    assembles_programs_as_the_system_does,
    assembles_instructions_as_the_system_does,
    leaves_other_assembly_to_the_system,
    builds_the_same_in_parts
];

/// A C compiler that keeps the file that it is given for the program.
const KEEPER: &str = "cp \"$1\" . && exec cc \"$@\"";

/// Assemblers differ in the instructions that they pad with, so there is no padding here.
fn agrees_with_system(folder: &Folder) -> Outcome {
    folder.write("keeper", KEEPER);
    folder.prints(
        "show() { objdump -s -j .text -j .data -j .rodata $1 | tail -n +3; \
           objdump -r $1 | grep R_X86 | sort; nm -S $1; }; \
         rm -f program.o && sed '/p2align 4/d' whole.s > plain.s && cc -c plain.s \
         && CC='sh keeper' schist --from=asm plain.s -o out \
         && show plain.o > theirs && show program.o > ours && diff theirs ours | head",
        "",
    )
}

fn assembles_programs_as_the_system_does(folder: &Folder) -> Outcome {
    for (name, level) in [("orbits", 2), ("words", 2), ("digits", 0)] {
        let file = format!("{}/benches/programs/{name}.scm", env!("CARGO_MANIFEST_DIR"));
        folder.write("program.scm", std::fs::read(file)?);
        folder.prints(&format!("schist -O{level} --emit=asm program.scm -o whole.s"), "")?;
        agrees_with_system(folder)?;
    }
    Ok(())
}

/// Each form, with the registers, addresses and numbers at which its encoding changes.
fn instructions() -> String {
    let registers = [
        ("qword", ["rax", "rbp", "r12"]),
        ("dword", ["eax", "esi", "r9d"]),
        ("byte", ["al", "dil", "r13b"]),
    ];
    let mut addresses = vec!["[rip + .Ldata + 8]".to_owned(), "[.Ldata + r9 * 8]".to_owned()];
    for base in ["rax", "rsp", "rbp", "r12", "r13"] {
        for rest in ["", " - 128", " + 128", " + r12", " + rbp * 4 + 127"] {
            addresses.push(format!("[{base}{rest}]"));
        }
    }
    let mut text = String::new();
    for (width, names) in registers {
        let memory = addresses.iter().map(|it| format!("{width} ptr {it}"));
        for place in memory.chain(names.map(str::to_owned)) {
            for name in ["mov", "add", "or", "and", "sub", "xor", "cmp", "test"] {
                for source in names.iter().chain(&["0", "127", "128", "-128"]) {
                    text += &format!("{name} {place}, {source}\n");
                }
            }
            for name in ["rol", "ror", "shl", "shr", "sar"] {
                text += &format!("{name} {place}, 1\n{name} {place}, 3\n{name} {place}, cl\n");
            }
            text += &format!("neg {place}\nnot {place}\nimul {place}\nidiv {place}\n");
            let last = names[2];
            text += &format!("mov {last}, {place}\ncmp {last}, {place}\n");
            if width == "byte" {
                text += &format!("movzx eax, {place}\nmovzx r8, {place}\n");
                continue;
            }
            text += &format!("imul {last}, {place}\ncmovs {last}, {place}\n");
            text += &format!("imul {last}, {place}, 8\nimul {last}, {place}, 800\n");
            text += &format!("mov {place}, offset .Ldata + 2\ncmp {place}, offset .Ldata\n");
            if width == "qword" {
                text += &format!("call {place}\njmp {place}\ncvtsi2sd xmm9, {place}\n");
                text += &format!("movq xmm1, {place}\nmovq {place}, xmm15\n");
            }
        }
    }
    for name in ["movsd", "ucomisd", "sqrtsd", "addsd", "mulsd", "subsd", "divsd"] {
        text += &format!("{name} xmm0, xmm10\n{name} xmm11, qword ptr [r8 + 1]\n");
    }
    text += "movsd qword ptr [rsp], xmm8\nmovaps xmm8, xmm1\nxorps xmm1, xmm15\ncqo\n";
    text += "mov rax, 2147483647\nmov r8, 2147483648\nmov rax, -2147483649\nmov eax, 4294967295\n";
    for length in 123..131 {
        let filling = "ret\n".repeat(length);
        text += &format!("jo .Lto{length}\n{filling}.Lto{length}:\n{filling}jmp .Lto{length}\n");
    }
    text
}

/// Makes `whole.s` the assembly of a small program, with `more` at the end of its code.
fn write_with(folder: &Folder, more: &str) {
    folder.write("program.scm", "(display 42)");
    let text = folder.run("schist --emit=asm program.scm").stdout;
    let last = "jmp schist_start\n";
    folder.write("whole.s", text.replace(last, &format!("{last}{more}")));
}

fn assembles_instructions_as_the_system_does(folder: &Folder) -> Outcome {
    write_with(folder, &instructions());
    agrees_with_system(folder)
}

fn leaves_other_assembly_to_the_system(folder: &Folder) -> Outcome {
    folder.write("keeper", KEEPER);
    for line in ["nop", "mov ax, 1", "mov rax, main", "ret; ret", ".long 010", "call abort"] {
        write_with(folder, line);
        let build = "CC='sh keeper' schist --from=asm whole.s -o out && rm program.s && ./out";
        folder.prints(build, "42")?;
    }
    write_with(folder, "mov rax, ebx");
    folder.complains("schist --from=asm whole.s -o out", 1, &["`cc` failed", "mov"])
}

/// A dump is made from the whole program. Under `ulimit -v`, one thread takes all of the parts.
fn builds_the_same_in_parts(folder: &Folder) -> Outcome {
    let mut program = String::new();
    for n in 0..400 {
        let (next, other) = ((n + 1) % 400, (n * 7 + 3) % 400);
        program += &format!(
            "(define (s{n} x) (cond [(null? x) {n}] [(car x) (+ (s{next} (cdr x)) (car x))] \
             [else (cons 's{n} (s{other} (cdr x)))]))\n"
        );
    }
    folder.write("states.scm", program + "(write (s0 (read)))");
    folder.prints(
        "schist states.scm -o parts && schist -O2 --emit=asm states.scm -o whole.s \
         && schist --from=asm whole.s -o whole && cmp parts whole \
         && (ulimit -v 4000000 && schist states.scm -o alone) && cmp parts alone \
         && echo '(#f #f 5)' | ./parts",
        "(s0 s3 . 30)",
    )
}
