//! The frame of a sync method.

use crate::meta::slot::Request;

use super::slots::{Arguments, Results, Returns, Slots, frame_methods};
use crate::advice::chain::Chain;
use crate::advice::frame::{Ended, Frame, Keep, SyncFrame};

struct Call<A, O, R: Returns<O>, F> {
    slots: Slots<A, O, R>,
    target: F,
}

impl<A: Arguments, O, R: Returns<O>, F> Frame for Call<A, O, R, F> {
    frame_methods!(self => self.slots, self.slots);
}

impl<A: Arguments, O, R: Returns<O>, F: FnMut(&mut A, Keep) -> O> SyncFrame for Call<A, O, R, F> {
    #[inline]
    fn invoke(&mut self, keep: Keep) -> Ended {
        let output = (self.target)(&mut self.slots.arguments, keep);
        self.slots.results.fill(output)
    }

    fn lend<'a>(&'a mut self, index: usize, want: &mut Request<'a>) -> &'a mut dyn SyncFrame {
        self.slots.arguments.lend(index, want);
        self
    }
}

/// Runs `chain` around `target`.
#[inline]
pub fn call<A: Arguments, O, R: Returns<O>>(
    chain: &Chain,
    arguments: A,
    _: R,
    target: impl FnMut(&mut A, Keep) -> O,
) -> O {
    let mut frame = Call { slots: Slots { arguments, results: Results::<O, R>::new() }, target };
    if !chain.first.is_simple {
        chain.first.run(&mut frame);
    } else if chain.first.run_befores(&mut frame) {
        // Nothing will look at the result, so it need not pass through the frame.
        return (frame.target)(&mut frame.slots.arguments, chain.keep);
    }
    frame.slots.results.finish()
}
