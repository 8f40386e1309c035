//! Lets one test file drive both the blocking and the async form of a driver.
//!
//! A suite includes the file twice, under modules that name the driver and define `io!` as either
//! its argument or its argument awaited.

/// Makes a driver call of either kind from a plain test.
macro_rules! call {
    ($call:expr) => {
        embassy_futures::block_on(async { io!($call) })
    };
}

macro_rules! blocking_io {
    () => {
        const IS_ASYNC: bool = false;
        macro_rules! io {
            ($call:expr) => {
                $call
            };
        }
    };
}

#[cfg(feature = "async")]
macro_rules! async_io {
    () => {
        const IS_ASYNC: bool = true;
        macro_rules! io {
            ($call:expr) => {
                $call.await
            };
        }
    };
}
