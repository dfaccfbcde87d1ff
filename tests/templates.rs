//! A template makes the form that it shows, and a wrong one is an error that says what is wrong.

use crate::support::{Outcome, finish, has_in_order, same};
use libtest_mimic::Trial;
use schist::languages::{closures_converted::*, prelude::*};
use std::{env, fs, process::Command};

/// A mistake in a pass from `FreeUncovered`, and what rustc must say of it.
const MISTAKES: &[(&str, &str, &[&str])] = &[
    (
        "a missing part",
        "(if ,x ,x)",
        &["no other form of Expr in ClosuresConverted", "(if Expr Expr Expr)"],
    ),
    (
        "a form that has been removed",
        "(set! ,x ,x)",
        &["`set!` is no Primitive", "(Expr Expr ...)"],
    ),
    ("a misspelt primitive", "(procedure-rfe ,x ,x)", &["`procedure-rfe` is no Primitive"]),
    (
        "a wrong inner form",
        "(let ([,x ,x ,x]) ,x)",
        &["this is no form of Binding in ClosuresConverted", "[NewVar Expr]"],
    ),
    (
        "a part that has not been converted",
        "(car ,body)",
        &[
            "the grammar has",
            "closures_converted::Expr",
            "but this hole is",
            "free_uncovered::Expr",
        ],
    ),
    ("a variable for a label", "(static ,x)", &["Label` here, but this hole is", "Var`"]),
    ("a wrong head", "(,true ,x)", &["no form of", "starts with `bool`"]),
    ("a splice for one item", "(if ,x ,@xs ,x)", &["only one item goes here, not `,@xs`"]),
];

pub fn trials() -> Vec<Trial> {
    let mut trials =
        vec![Trial::test("template forms", forms), Trial::test("template spans", spans)];
    for &(name, template, phrases) in MISTAKES {
        let test = move || has_in_order(&complaints(template), phrases);
        trials.push(Trial::test(format!("template with {name}"), test));
    }
    trials
}

fn forms() -> Outcome {
    let mut names = Names::default();
    let (f, x, none) = (names.var("f"), names.var("x"), Vec::<Var>::new());
    let cases = [
        ("(f.1 x.2 f.1 x.2)", expr! { (,f ,x ,@[f, x]) }),
        ("(f$1 (car x.2) '7)", expr! { (,(f.label()) (car ,x) (quote ,7_usize)) }),
        ("((car f.1))", expr! { ((car ,f)) }),
        ("(begin f.1 x.2 (cdr x.2) f.1 x.2)", expr! { (begin ,f ,x (cdr ,x) ,@[f] ,x) }),
        ("x.2", expr! { (let () (begin ,@none ,x)) }),
        (
            "(letrec ([f$1 (lambda (f.1 . x.2) (bind-free (f.1) x.2))]) (closures ([f.1 f$1 x.2]) f.1))",
            expr! {
                (letrec ([,(f.label()) (lambda (,f . ,x) (bind-free (,f) ,x))])
                  (closures ([,f ,(f.label()) ,x]) ,f))
            },
        ),
    ];
    cases.into_iter().try_for_each(|(text, expr)| same("the form", text, &expr.print().to_string()))
}

fn spans() -> Outcome {
    struct Wrap;
    impl Rewrite for Wrap {
        fn on_ref(&mut self, x: Var) -> Expr {
            expr! { (unbox ,x) }
        }
    }
    let x = Names::default().var("x");
    let inner = at(Span::new(5, 6), || expr! { ,x });
    let outer = at(Span::new(0, 9), || expr! { (cons ,inner (car ,x)) });
    let mut starts = Vec::new();
    Wrap.expr(outer).print().walk(&mut |part| {
        if part.list().is_some() {
            starts.push(format!("{}@{}", part.head().unwrap(), part.span.start));
        }
    });
    same("the spans", "cons@0 unbox@5 car@0 unbox@0", &starts.join(" "))
}

/// What rustc says of a function that gives `template`.
fn complaints(template: &str) -> String {
    let libraries = env::current_exe().unwrap().with_file_name("");
    let is_ours = |name: &str| name.starts_with("libschist-") && name.ends_with(".rlib");
    let entries = fs::read_dir(&libraries).unwrap().map(Result::unwrap);
    let library = (entries.filter(|entry| is_ours(&entry.file_name().to_string_lossy())))
        .max_by_key(|entry| entry.metadata().unwrap().modified().unwrap())
        .unwrap();
    let source = format!(
        "use schist::languages::{{closures_converted::*, free_uncovered as source, prelude::*}};
         pub fn case(x: Var, xs: Vec<Var>, body: source::Expr) -> Expr {{ expr! {{ {template} }} }}"
    );
    let folder = tempfile::tempdir().unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["-", "--edition=2024", "--crate-type=lib", "--emit=metadata", "-Awarnings"]);
    rustc.arg("--extern").arg(format!("schist={}", library.path().display()));
    rustc.arg("-L").arg(&libraries).arg("--out-dir").arg(folder.path());
    finish(&mut rustc, source.as_bytes()).stderr
}
