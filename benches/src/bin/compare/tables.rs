//! The tables of run-time costs.

use aop_benches::refresh::{ADVISORS, getter};

use crate::measure::{cases, median, per_call, sibling, speedup, spring, verdict};

const CALLS: [&str; 14] = [
    "direct",
    "decorator",
    "decorators",
    "aspect-core-before",
    "aspect-core-around",
    "unadvised",
    "before",
    "bound",
    "around",
    "five",
    "async-direct",
    "async-decorator",
    "async-before",
    "async-around",
];

pub fn calls() {
    let times = cases(CALLS);
    let case = |name| times[CALLS.iter().position(|it| *it == name).expect("a listed case")];
    let (one, five, later) = (case("decorator"), case("decorators"), case("async-decorator"));
    println!("| Peer | ns a call |\n| --- | --: |");
    for (label, time) in [
        ("direct `dyn` call", case("direct")),
        ("one decorator", one),
        ("five decorators", five),
        ("aspect-core, before", case("aspect-core-before")),
        ("aspect-core, around", case("aspect-core-around")),
        ("direct async call", case("async-direct")),
        ("one `#[async_trait]` decorator", later),
    ] {
        println!("| {label} | {time:.1} |");
    }

    println!(
        "\n| Case | ns | Spring, ns | Faster than Spring (target 10x) | Cost in decorators \
         (target 3x) | Allocations |"
    );
    println!("| --- | --: | --: | --- | --- | --: |");
    for (label, name, decorated) in [
        ("unadvised method", "unadvised", one),
        ("one before", "before", one),
        ("one before, bound argument", "bound", one),
        ("one around", "around", one),
        ("all five kinds, beside five decorators", "five", five),
    ] {
        let (ours, theirs, allocations) = (case(name), spring(&[name]), sibling("memory", &[name]));
        let (faster, cost) = (theirs / ours, ours / decorated);
        let (is_fast, is_cheap) = (verdict(faster >= 10.0), verdict(cost <= 3.0));
        println!(
            "| {label} | {ours:.1} | {theirs:.0} | {faster:.0}x, {is_fast} | {cost:.1}x, \
             {is_cheap} | {allocations} |"
        );
    }

    println!(
        "\n| Async case | ns | Cost in decorators (target 2x) | Allocations (decorator: {}) |",
        sibling("memory", &["async-decorator"])
    );
    println!("| --- | --: | --- | --: |");
    for (label, name) in [("one before", "async-before"), ("one around", "async-around")] {
        let (ours, allocations) = (case(name), sibling("memory", &[name]));
        println!(
            "| {label} | {ours:.1} | {:.1}x, {} | {allocations} |",
            ours / later,
            verdict(ours <= 2.0 * later)
        );
    }
}

pub fn scaling() {
    println!(
        "| Advice on one method | 1, ns | 10, ns | 100, ns | 100 over 10 |\n| --- | --: | --: | \
         --: | --: |"
    );
    for kind in ["before", "around"] {
        let names = [1, 10, 100].map(|count| format!("{kind}*{count}"));
        let [one, ten, hundred] = cases(names.each_ref().map(String::as_str));
        println!("| {kind} | {one:.1} | {ten:.1} | {hundred:.0} | {:.1}x |", hundred / ten);
    }
    println!(
        "\n| Two threads on one proxy | Throughput over one thread's (target 1.8x) |\n| --- | --- |"
    );
    println!("| five decorators, for the machine's own limit | {:.2}x |", speedup("decorators"));
    for (label, name) in [("one before", "before"), ("all five kinds", "five")] {
        let speedup = speedup(name);
        println!("| {label} | {speedup:.2}x, {} |", verdict(speedup >= 1.8));
    }
}

pub fn refresh() {
    let time = |beans| median((0..11).map(|_| sibling("compare", &["--refresh", beans]))) / 1e6;
    let memory = |beans| sibling("memory", &["refresh", beans]) / 1e6;
    let ([small, large], [little, much]) =
        (["1000", "10000"].map(time), ["1000", "10000"].map(memory));
    let theirs = median((0..3).map(|_| spring(&["refresh", "10000", &ADVISORS.to_string()]))) / 1e6;
    println!(
        "| Cold refresh, {ADVISORS} advisors | 1,000 beans | 10,000 beans | Ratio | Target |\n| \
         --- | --: | --: | --: | --- |"
    );
    println!(
        "| time, ms | {small:.1} | {large:.1} | {:.1}x | at most 12x, {} |",
        large / small,
        verdict(large <= 12.0 * small)
    );
    println!(
        "| peak heap, MB | {little:.1} | {much:.1} | {:.1}x | at most 12x, {} |",
        much / little,
        verdict(much <= 12.0 * little)
    );
    println!(
        "| Spring's time, ms | | {theirs:.0} | {:.0}x ours | at least 30x, {} |",
        theirs / large,
        verdict(theirs >= 30.0 * large)
    );
    println!(
        "\n`get::<dyn Work>()` of a singleton: {:.1} ns, {} allocations.",
        per_call(getter()),
        sibling("memory", &["get"])
    );
}
