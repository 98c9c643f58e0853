//! Counts allocations. It is a program of its own, because counting slows the allocator.

use aop_benches::{Case, refresh};

fn main() {
    const CALLS: u64 = 1000;
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let per_call = |run: &dyn Fn(u64)| {
        allocation_counter::measure(|| run(CALLS)).count_total as f64 / CALLS as f64
    };
    let figure = match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["refresh", beans] => {
            let beans = beans.parse().expect("a number of beans");
            allocation_counter::measure(|| drop(refresh::refresh(beans))).bytes_max as f64
        }
        ["get"] => per_call(&refresh::getter()),
        [case] => {
            let case = Case::named(case);
            per_call(&|calls| case.run(calls))
        }
        _ => panic!("usage: memory CASE | get | refresh BEANS"),
    };
    println!("{figure}");
}
