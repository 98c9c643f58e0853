//! Ways to get one figure.

use std::process::Command;
use std::time::Instant;

use aop_benches::Case;

const ROUNDS: usize = 31;

pub fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<_> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

pub fn nanoseconds(run: impl FnOnce()) -> f64 {
    let start = Instant::now();
    run();
    start.elapsed().as_nanos() as f64
}

/// How many calls take about 10 ms.
fn calls_in_a_round(run: impl Fn(u64)) -> u64 {
    (1e7 / (nanoseconds(|| run(10_000)) / 1e4)) as u64
}

/// Nanoseconds a call, as the median of the rounds.
pub fn per_call(run: impl Fn(u64)) -> f64 {
    let calls = calls_in_a_round(&run);
    median((0..ROUNDS).map(|_| nanoseconds(|| run(calls)) / calls as f64))
}

/// Nanoseconds a call for each case. Their rounds take turns, so that a slow spell of the machine
/// does not fall on one of them.
pub fn cases<const N: usize>(names: [&str; N]) -> [f64; N] {
    let cases = names.map(Case::named);
    let calls = cases.each_ref().map(|case| calls_in_a_round(|calls| case.run(calls)));
    let time = |at: usize| nanoseconds(|| cases[at].run(calls[at])) / calls[at] as f64;
    let rounds: Vec<[f64; N]> = (0..ROUNDS).map(|_| std::array::from_fn(time)).collect();
    std::array::from_fn(|at| median(rounds.iter().map(|round| round[at])))
}

/// The throughput of two threads on one proxy, over that of one thread.
pub fn speedup(name: &str) -> f64 {
    let case = Case::named(name);
    let on = |threads| {
        nanoseconds(|| {
            std::thread::scope(|scope| {
                (0..threads).for_each(|_| drop(scope.spawn(|| case.run(3_000_000))))
            })
        })
    };
    // The best rounds, since a shared host seldom leaves both cores alone. Contention inside the
    // proxy would slow every round.
    let rounds: Vec<_> = (0..4 * ROUNDS).map(|_| [on(1), on(2)]).collect();
    let best = |at: usize| rounds.iter().map(|round| round[at]).fold(f64::MAX, f64::min);
    2.0 * best(0) / best(1)
}

fn printed_by(command: &mut Command) -> f64 {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let figure = String::from_utf8_lossy(&output.stdout).trim().parse();
    figure.unwrap_or_else(|_| panic!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)))
}

/// The figure that another of this package's programs prints.
pub fn sibling(program: &str, arguments: &[&str]) -> f64 {
    let path = std::env::current_exe().expect("this program's path").with_file_name(program);
    printed_by(Command::new(path).args(arguments))
}

/// Nanoseconds on Spring, in a JVM of its own.
pub fn spring(arguments: &[&str]) -> f64 {
    let classpath = std::env::var("SPRING_CLASSPATH").expect("`benches/run` sets SPRING_CLASSPATH");
    let opens = "--add-opens=java.base/java.lang=ALL-UNNAMED";
    printed_by(Command::new("java").args([opens, "-cp", &classpath, "Peer"]).args(arguments))
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}
