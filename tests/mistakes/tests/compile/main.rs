//! What the macros say about mistakes, and the shapes that need `unsafe`.

#[test]
fn each_mistake_gives_one_error_and_unsafe_shapes_run() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/compile/fail/*.rs");
    cases.compile_fail("tests/compile/container/*.rs");
    cases.pass("tests/compile/pass/unsafe_shapes.rs");
}
