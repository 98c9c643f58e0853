use aop_core::prelude::*;

use crate::{in_shop, parse};

mod billing {
    use super::*;

    #[aspect]
    pub struct Rules;

    #[aspect]
    impl Rules {
        #[pointcut("execution(* Gateway::*(..))")]
        fn paying() {}

        #[pointcut("Self::paying() && bean(sepa) && args(*)")]
        fn shared() {}

        #[pointcut("Layers::saving() && !paying()")]
        fn saving() {}

        #[pointcut("within(crate::..::*)")]
        fn in_this_crate() {}

        #[pointcut("crate::named::audit::Rules::back()")]
        fn forth() {}

        #[pointcut("bean(*) && Nowhere::at_all()")]
        fn dangling() {}
    }
}

mod audit {
    use super::*;

    #[aspect]
    pub struct Rules;

    #[aspect]
    impl Rules {
        #[pointcut("execution(* count())")]
        fn shared() {}

        #[pointcut("named::billing::Rules::forth()")]
        fn back() {}
    }
}

fn refusal(text: &str) -> String {
    Pointcut::parse(text).unwrap_err().to_string()
}

#[test]
fn an_aspect_is_found_by_its_name_or_its_path() {
    let saving = "customer_repository.save_all order_repository.save";
    for aspect in ["Layers", "layers::Layers", "shop::layers::Layers", "shop.layers.Layers"] {
        assert_eq!(in_shop(&parse(&format!("{aspect}::saving()"))), saving);
    }
    assert_eq!(in_shop(&parse("Rules::saving()")), saving);
}

#[test]
fn crate_is_that_of_the_aspect_that_wrote_it() {
    assert_eq!(in_shop(&parse("Layers::storage()")), in_shop(&parse("bean(*_repository)")));
    assert_eq!(in_shop(&parse("Rules::in_this_crate()")), "");
    crate::library::assert_matches(&[
        ("Rules::in_this_crate() && args(str)", "text"),
        ("Layers::storage()", ""),
    ]);
}

#[test]
fn a_path_settles_an_ambiguous_name() {
    assert_eq!(in_shop(&parse("named::billing::Rules::shared()")), "sepa.get_fee");
    assert_eq!(in_shop(&parse("named::audit::Rules::shared()")), "order_service.count");
}

#[test]
fn a_bad_reference_is_explained() {
    let texts = [
        "Rules::shared()",
        "Layers::storge()",
        "Layers::web()",
        "Layres::storage()",
        "shop::Layers::storage()",
        "storage()",
        "Layers::by_id()",
        "Rules::forth()",
        "Rules::dangling()",
        "within(crate::Order)",
    ];
    insta::assert_snapshot!(texts.map(refusal).join("\n\n"));
}

#[test]
fn an_error_at_run_time_has_the_text_of_the_compile_time_check() {
    for text in ["execution(place(..))", "bean(a) & bean(b)", "withn(Order)", "get(x)"] {
        assert_eq!(refusal(text), pointcut_grammar::check(text, &[], &[]).unwrap_err().to_string());
    }
}
