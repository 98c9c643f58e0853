use pointcut_grammar::{ExpressionKind, ModifierKind, Segment, TypeKind, TypePattern};

use crate::parse;

#[track_caller]
fn assert_prints(text: &str, printed: &str) {
    let expression = parse(text);
    assert_eq!(expression.to_string(), printed);
    assert_eq!(parse(printed), expression);
}

#[test]
fn spring_spellings_give_the_tree_of_the_rust_ones() {
    assert_prints("within(a.b.C)", "within(a::b::C)");
    assert_prints("within(a..C+)", "within(a::..::C+)");
    assert_prints("execution(public void a.B.c())", "execution(pub () a::B::c())");
    assert_prints("execution(* a..*(..))", "execution(* a::..::*(..))");
    assert_prints("execution(* *(..) throws A, !B)", "execution(* *(..) throws A && !B)");
    assert_prints("a() and not b() or c()", "a() && !b() || c()");
    assert_prints("a.B.c(*, x)", "a::B::c(_, x)");
    assert_prints("args(_, **)", "args(*, *)");
}

#[test]
fn not_binds_tightest_then_and() {
    assert_eq!(parse("!a() && b() || c() && d()"), parse("((!a()) && b()) || (c() && d())"));
    assert_ne!(parse("a() && b() || c()"), parse("a() && (b() || c())"));
    assert_eq!(parse("within(!A && B || C)"), parse("within((((!A) && B) || C))"));
}

#[test]
fn only_the_parentheses_that_shape_the_tree_are_printed() {
    assert_prints("((a()))", "a()");
    assert_prints("(a() && b()) || (!c())", "a() && b() || !c()");
    assert_prints("(a() || b()) && !(c() && d())", "(a() || b()) && !(c() && d())");
    assert_prints("a() && (b() && c())", "a() && (b() && c())");
}

#[test]
fn whitespace_and_line_breaks_are_free() {
    assert_prints(
        "\r\n execution (\t*\n a :: .. :: B +\u{3000}:: c ( & mut Vec < u8 > , .. , ) )&&bean( x )\n",
        "execution(* a::..::B+::c(&mut Vec<u8>, ..)) && bean(x)",
    );
}

#[test]
fn rust_types_print_as_written() {
    for text in [
        "&str",
        "&&mut Order",
        "Option<*>",
        "HashMap<String, Vec<(u8, ..)>>",
        "[u8]",
        "&[[u8; 4]; *]",
        "(u8,)",
        "(..)",
        "Box<dyn Iterator<Item = &str>>",
        "&mut dyn FnMut(&str, ..) -> Option<u8>",
        "fn() -> (A || B)",
        "*const u8",
        "&Gateway+",
        "(&Gateway)+",
        "Größe::注文*",
    ] {
        assert_eq!(text.parse::<TypePattern>().unwrap().to_string(), text);
    }
}

#[test]
fn lifetimes_and_auto_traits_are_dropped() {
    assert_prints("args(&'a mut Cow<'_, str>, View<'static>)", "args(&mut Cow<str>, View)");
    assert_prints("args(Box<dyn Error + Send + Sync + 'static>)", "args(Box<dyn Error>)");
    assert_prints("args(&'mut_ u8)", "args(&u8)");
}

#[test]
fn a_raw_identifier_is_the_plain_name() {
    assert_prints("execution(* r#mod::A::r#type())", "execution(* mod::A::type())");
    assert_prints("args(r#void, r#dyn) && r#args()", "args(r#void, r#dyn) && r#args()");
    assert_prints("execution(r#fn f())", "execution((r#fn) f())");
    assert_prints("execution(! r#async())", "execution(! r#async())");
    assert_ne!(parse("args(r#void)"), parse("args(void)"));
}

#[test]
fn keywords_are_whole_words() {
    for text in [
        "execution(publisher::Id not(..))",
        "execution(* and(notes::Note, order, dynamo))",
        "execution(async_std::Task throws())",
        "execution(pub* or())",
        "notable() && orders() && android() && beans() && args_ok()",
        "not::Aspect::execution() && bean::Aspect::x()",
    ] {
        assert_prints(text, text);
    }
}

#[test]
fn bean_names_may_be_quoted() {
    assert_prints("bean('woodstock')", "bean(woodstock)");
    assert_prints("bean(\"main (2) && more\")", "bean('main (2) && more')");
    assert_prints("bean(\"it's\")", "bean(\"it's\")");
    assert_prints("bean(my-bean.v2)", "bean(my-bean.v2)");
}

#[test]
fn a_lone_bang_before_the_method_is_the_never_type() {
    let returns = |text| match parse(text).kind {
        ExpressionKind::Execution(execution) => execution.returns.kind,
        other => panic!("{other:?}"),
    };
    assert_eq!(returns("execution(! halt(..))"), TypeKind::Never);
    assert_eq!(returns("execution(! *(u8))"), TypeKind::Never);
    assert!(matches!(returns("execution(! u8 *(..))"), TypeKind::Not(_)));
}

#[test]
fn an_execution_has_each_part_in_its_place() {
    let text = "execution(!@Timed async u64 shop..find*(u8, ..) throws Fault )";
    let ExpressionKind::Execution(execution) = parse(text).kind else { panic!() };
    let written = |pattern: &TypePattern| &text[pattern.span.range()];

    let [timed, asynchronous] = &execution.modifiers[..] else { panic!() };
    assert!(matches!(&timed.kind, ModifierKind::Annotation(a) if written(a) == "Timed"));
    assert!(timed.negated && !asynchronous.negated);
    assert_eq!(asynchronous.kind, ModifierKind::Async);
    assert_eq!(written(&execution.returns), "u64");
    let owner = execution.owner.as_ref().unwrap();
    assert_eq!(written(owner), "shop..");
    assert!(matches!(&owner.kind, TypeKind::Path(path) if path.segments[1] == Segment::Gap));
    assert_eq!(execution.name.as_str(), "find*");
    assert_eq!(execution.parameters.iter().map(written).collect::<Vec<_>>(), ["u8", ".."]);
    assert_eq!(written(execution.throws.as_ref().unwrap()), "Fault");
}

#[test]
fn spans_leave_out_surrounding_space_and_parentheses() {
    let text = " ( bean(é) ) || !( a() && b() ) ";
    let expression = parse(text);
    let ExpressionKind::Or(sides) = &expression.kind else { panic!() };
    let ExpressionKind::Not(negated) = &sides[1].kind else { panic!() };
    let written = [&expression, &sides[0], &sides[1], negated].map(|part| &text[part.span.range()]);
    assert_eq!(written, [text.trim(), "bean(é)", "!( a() && b() )", "a() && b()"]);
}
