//! Failing each HAL call in turn, and dropping a future at each await.

use std::fmt::Display;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use display_chips::sim::{Board, Fail};
use proptest::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Upset {
    /// This HAL call of the operation fails.
    Fail(u64, Fail),
    /// The future is dropped when it is pending for this time. A blocking call never is.
    Drop(u64),
}

impl Upset {
    pub fn is_drop(self) -> bool {
        matches!(self, Self::Drop(_))
    }

    /// Runs `operation`, and returns its result only if it ended before the upset could strike. A
    /// fault that strikes must come back as the error's cause.
    pub fn strike<T, E: Display>(
        self,
        board: &Board,
        operation: impl Future<Output = Result<T, E>>,
    ) -> Option<Result<T, E>> {
        let calls_before = board.call_count();
        let mut operation = pin!(operation);
        let mut poll = || {
            operation
                .as_mut()
                .poll(&mut Context::from_waker(Waker::noop()))
        };
        let mut finish_within = |polls| {
            (0..=polls).find_map(|_| match poll() {
                Poll::Ready(result) => Some(result),
                Poll::Pending => None,
            })
        };
        let (call, when) = match self {
            Self::Drop(polls) => return finish_within(polls),
            Self::Fail(call, when) => (call, when),
        };

        let cause = board.fail_call(call, when);
        let result = finish_within(u64::MAX).unwrap();
        board.clear_faults();
        if board.call_count() - calls_before <= call {
            return Some(result);
        }
        let error = result
            .err()
            .unwrap_or_else(|| panic!("{self:?} was swallowed"));
        assert!(
            error.to_string().contains(&format!("{cause:?}")),
            "{self:?} gave: {error}"
        );
        None
    }
}

/// Runs `trial` with each HAL call failing, until it says that one came too late to strike.
pub fn every_failure(mut trial: impl FnMut(Upset) -> bool) {
    let before = (0..)
        .take_while(|&n| trial(Upset::Fail(n, Fail::BeforeEffect)))
        .count();
    let after = (0..)
        .take_while(|&n| trial(Upset::Fail(n, Fail::AfterEffect)))
        .count();
    assert!(
        before > 0 && after == before,
        "{before} and {after} calls were failed"
    );
}

/// The same, and with the future dropped at each await. Only an async call has any.
pub fn every_upset(is_async: bool, mut trial: impl FnMut(Upset) -> bool) {
    every_failure(&mut trial);
    let drops = (0..).take_while(|&n| trial(Upset::Drop(n))).count();
    assert_eq!(drops > 0, is_async, "{drops} futures were dropped");
}

/// What befalls one operation of a random sequence.
#[derive(Clone, Copy, Debug)]
pub struct Luck {
    pub power_cycle_first: bool,
    pub upset: Upset,
    /// Whether the user repeats the call after an upset, or just carries on.
    pub repeat: bool,
}

impl Luck {
    pub const GOOD: Self = Self::repeated(Upset::Drop(u64::MAX));

    pub const fn repeated(upset: Upset) -> Self {
        Self {
            power_cycle_first: false,
            upset,
            repeat: true,
        }
    }

    /// Upsets fall within the first `reach` calls, and most within the first few.
    pub fn strategy(reach: u64) -> impl Strategy<Value = Self> {
        let moment = move || prop_oneof![0..6_u64, 0..reach];
        let upset = prop_oneof![
            2 => Just(Self::GOOD.upset),
            1 => moment().prop_map(|n| Upset::Fail(n, Fail::BeforeEffect)),
            1 => moment().prop_map(|n| Upset::Fail(n, Fail::AfterEffect)),
            1 => moment().prop_map(Upset::Drop),
        ];
        (prop::bool::weighted(0.08), upset, any::<bool>()).prop_map(
            |(power_cycle_first, upset, repeat)| Self {
                power_cycle_first,
                upset,
                repeat,
            },
        )
    }
}
