//! Random chains against a reference model: a direct, recursive reading of the rules.

use std::sync::Arc;

use aop_core::Aspect;
use aop_core::advice::AspectDefinition;
use aop_core::prelude::*;

use crate::support::{End, Job, Oops, Trace, Worker, both_ways};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Around { proceeds: usize },
    Before,
    Returning,
    Throwing,
    After,
}

#[derive(Clone, Debug)]
struct Step {
    name: String,
    kind: Kind,
    end: End,
}

struct Scripted {
    order: i32,
    steps: Vec<Step>,
    trace: Trace,
}

const REPLACEMENT: u32 = 99;

impl Aspect for Scripted {
    fn define(self: Arc<Self>) -> AspectDefinition {
        self.steps.iter().fold(
            AspectDefinition::new(&self).order(self.order),
            |definition, step| {
                let (trace, Step { name, kind, end }) = (self.trace.clone(), step.clone());
                let act = move || -> Result<(), Oops> {
                    trace.add(&name);
                    end.act(&name)
                };
                let advice = match kind {
                    Kind::Before => Advice::before(move |_| act()),
                    Kind::Returning => Advice::after_returning(move |_, _| act()),
                    Kind::Throwing => Advice::after_throwing(move |_, _| act()),
                    Kind::After => Advice::after(move |_, _| act()),
                    Kind::Around { proceeds } => Advice::around_async(move |call| {
                        let act = act.clone();
                        Box::pin(async move {
                            let mut outcome = call.succeed(REPLACEMENT);
                            for _ in 0..proceeds {
                                outcome = call.proceed().await;
                            }
                            act().map(|()| outcome)
                        })
                    })
                    .repeats()
                    .awaits_only_proceed(),
                };
                definition.advisor(Advisor::new("execution(* *(..))", advice))
            },
        )
    }
}

type Ended = Result<u32, (End, String)>;

fn act(name: &str, end: End, lines: &mut Vec<String>) -> Result<(), (End, String)> {
    lines.push(name.to_owned());
    if end == End::Value { Ok(()) } else { Err((end, name.to_owned())) }
}

fn model(
    aspects: &[Vec<Step>],
    arounds_entered: usize,
    target: End,
    lines: &mut Vec<String>,
) -> Ended {
    let [steps, inner @ ..] = aspects else { return act("target", target, lines).map(|()| 7) };
    let of = |kind| steps.iter().filter(move |step| step.kind == kind);
    let mut arounds = steps.iter().filter(|step| matches!(step.kind, Kind::Around { .. }));
    if let Some(Step { name, kind: Kind::Around { proceeds }, end }) = arounds.nth(arounds_entered)
    {
        let mut ended = Ok(REPLACEMENT);
        for _ in 0..*proceeds {
            ended = model(aspects, arounds_entered + 1, target, lines);
            if matches!(ended, Err((End::Panic, _))) {
                return ended;
            }
        }
        return act(name, *end, lines).and(ended);
    }
    of(Kind::Before).try_for_each(|step| act(&step.name, step.end, lines))?;
    let mut ended = model(inner, 0, target, lines);
    if ended.is_ok() {
        ended =
            of(Kind::Returning).try_for_each(|step| act(&step.name, step.end, lines)).and(ended);
    } else {
        ended = of(Kind::Throwing)
            .fold(ended, |ended, step| act(&step.name, step.end, lines).and(ended));
    }
    of(Kind::After).fold(ended, |ended, step| act(&step.name, step.end, lines).and(ended))
}

fn random_steps(aspect: usize, random: &mut fastrand::Rng) -> Vec<Step> {
    let step = |index| {
        let around = Kind::Around { proceeds: [0, 1, 1, 1, 1, 2][random.usize(..6)] };
        let kind =
            [around, Kind::Before, Kind::Returning, Kind::Throwing, Kind::After][random.usize(..5)];
        let end = [End::Error, End::Panic].get(random.usize(..12)).copied().unwrap_or(End::Value);
        Step { name: format!("{aspect}.{index}"), kind, end }
    };
    (0..1 + aspect % 7).map(step).collect()
}

#[test]
fn random_chains_agree_with_the_model_on_sync_and_async_methods() {
    for seed in 0..1000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let aspects: Vec<_> = (0..random.usize(1..5))
            .map(|at| random_steps(10 * at + random.usize(..10), &mut random))
            .collect();
        let trace = Trace::default();
        let mut scripted: Vec<_> = (0..)
            .zip(&aspects)
            .map(|(order, steps)| Scripted { order, steps: steps.clone(), trace: trace.clone() })
            .collect();
        random.shuffle(&mut scripted);
        let factory = scripted
            .into_iter()
            .fold(ProxyFactory::new(Worker(trace.clone())), ProxyFactory::aspect);
        let job = factory.build::<dyn Job>().unwrap();
        for target in [End::Value, End::Error, End::Panic] {
            let mut expected = Vec::new();
            let last = match model(&aspects, 0, target, &mut expected) {
                Ok(value) => format!("ok {value}"),
                Err((End::Panic, who)) => format!("panic {who}"),
                Err((_, who)) => format!("err {who}"),
            };
            expected.push(last);
            assert_eq!(
                both_ways(&*job, &trace, target),
                expected,
                "seed {seed}, {target:?}: {aspects:#?}"
            );
        }
    }
}
