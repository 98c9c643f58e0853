//! A performance, an audience with all five kinds of advice, and a box office outside it.

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use aop_core::prelude::*;

#[derive(Debug)]
struct StageError(String);

impl fmt::Display for StageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[advisable]
trait Performance: Send + Sync {
    /// Returns the number of pieces played.
    fn perform(&self, piece: &str, encores: u32) -> Result<u32, StageError>;
}

#[component(name = "woodstock")]
struct Concert {
    #[value("${concert.most-encores:3}")]
    most_encores: u32,
}

#[component]
impl Performance for Concert {
    fn perform(&self, piece: &str, encores: u32) -> Result<u32, StageError> {
        println!("      [target] the band plays {piece}");
        if encores > self.most_encores {
            return Err(StageError(format!(
                "a string snapped in encore {}",
                self.most_encores + 1
            )));
        }
        Ok(1 + encores)
    }
}

/// The lower order runs outside.
#[aspect(order = 1)]
struct BoxOffice;

#[aspect]
impl BoxOffice {
    #[before("Audience::performance() && args(piece, ..)")]
    fn open_doors(&self, at: &JoinPoint<'_>, piece: &str) {
        println!("[box office: before] selling tickets for {piece} at {}", at.bean_name());
    }

    #[after("Audience::performance()")]
    fn close_doors(&self, ending: Ending) {
        println!("[box office: after] closing the doors; the call has {ending:?}");
    }
}

#[aspect(order = 2)]
struct Audience;

#[aspect]
impl Audience {
    #[pointcut("execution(* concert::Performance::perform(..))")]
    fn performance() {}

    #[around("performance()")]
    fn time(&self, call: &mut Invocation<'_>) -> Outcome {
        println!("  [audience: around] starting the clock");
        let start = Instant::now();
        let outcome = call.proceed();
        println!("  [audience: around] the show took {:?}", start.elapsed());
        outcome
    }

    #[before("performance()")]
    fn silence_phones(&self) {
        println!("    [audience: before] phones off");
    }

    #[before("performance()")]
    fn take_seats(&self) {
        println!("    [audience: before] taking seats");
    }

    #[after_returning("performance()", returning = "pieces")]
    fn applaud(&self, pieces: &u32) {
        println!("    [audience: after_returning] applause for {pieces} pieces");
    }

    #[after_throwing("performance()", throwing = "error")]
    fn demand_refund(&self, error: &StageError) {
        println!("    [audience: after_throwing] demanding a refund: {error}");
    }

    #[after("performance()")]
    fn go_home(&self) {
        println!("    [audience: after] going home");
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let context = ApplicationContext::builder().scan(module_path!()).refresh()?;
    let show: Arc<dyn Performance> = context.get::<dyn Performance>()?;

    for (title, encores) in [("A show that succeeds", 2), ("A show that fails", 9)] {
        println!("== {title}");
        println!("the caller gets {:?}\n", show.perform("Bolero", encores));
    }
    println!("== What was woven\n{}", context.explain());
    Ok(())
}
