use aop_core::context::{Scan, ScanFilter};

use crate::support::{assert_says, builder, here, names, refusal};

mod app {
    pub struct Legacy;
    pub trait Job: Send + Sync {}

    pub mod order {
        use aop_core::prelude::*;

        #[service]
        pub struct Checkout;

        #[component]
        impl super::Job for Checkout {}

        mod store {
            #[aop_core::annotate(super::super::Legacy)]
            #[aop_core::repository]
            struct Ledger;
        }

        #[controller(opt_in)]
        struct Console;
    }

    mod orders {
        #[aop_core::component]
        struct Archive;
    }
}

fn found(scan: impl Into<Scan>) -> String {
    names(&builder().scan(scan).refresh().unwrap()).join(" ")
}

#[test]
fn a_scan_takes_submodules_but_not_a_sibling_with_a_longer_name() {
    assert_eq!(found(format!("{}::order", here!(app))), "checkout ledger");
    assert_eq!(found(Scan::module_of::<app::order::Checkout>()), "checkout ledger");
    assert_eq!(found(here!(app)), "checkout ledger archive");
}

#[test]
fn overlapping_scans_take_each_component_once() {
    let both = builder().scan(here!(app)).scan(Scan::module_of::<app::order::Checkout>());
    assert_eq!(names(&both.refresh().unwrap()), ["checkout", "ledger", "archive"]);
}

#[test]
fn each_kind_of_filter_includes_and_excludes() {
    let is_repository = |it: &aop_core::BeanDefinition| it.stereotype() == Some("repository");
    for (filter, accepted, rest) in [
        (ScanFilter::annotation::<app::Legacy>(), "ledger", "checkout archive"),
        (ScanFilter::implements::<dyn app::Job>(), "checkout", "ledger archive"),
        (ScanFilter::regex(".*::orders::.*|Ledger"), "archive", "checkout ledger"),
        (ScanFilter::type_pattern("Check*"), "checkout", "ledger archive"),
        (ScanFilter::matching(is_repository), "ledger", "checkout archive"),
    ] {
        let scan = || Scan::module(here!(app));
        assert_eq!(found(scan().without_default_filter().include(filter.clone())), accepted);
        assert_eq!(found(scan().include(filter.clone()).exclude(filter)), rest);
    }
}

#[test]
fn an_include_filter_adds_an_opt_in_component() {
    let scan = Scan::module(here!(app)).include(ScanFilter::regex(".*Console"));
    assert_eq!(found(scan), "checkout console ledger archive");
}

#[test]
fn components_of_another_crate_are_found() {
    assert_eq!(found(Scan::module_of::<greeting_library::Reception>()), "reception plain_greeter");
}

#[test]
fn a_bad_pattern_or_a_scan_that_takes_nothing_fails_the_refresh() {
    let excluding = |filter| refusal(builder().scan(Scan::module(here!(app)).exclude(filter)));
    assert_says(excluding(ScanFilter::regex("(")), "a scan filter is not valid");
    assert_says(excluding(ScanFilter::type_pattern("a::")), "a scan filter is not valid");
    assert_says(excluding(ScanFilter::regex(".*")), "takes no component");
    assert_says(refusal(builder().scan("")), "finds no component");
}
