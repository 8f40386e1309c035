//! Everything that touches a bus or a delay.

// On an alias's page, rustdoc sorts the `impl` blocks by their text. So the part is named `C` in the
// blocks that belong before the EL5625's own, which name `Chip`, and `P` in those that belong after.

mod chain;
#[cfg(feature = "async")]
mod chain_async;
mod chain_core;
mod refresh;
mod single;
#[cfg(feature = "async")]
mod single_async;
mod var_chain;
#[cfg(feature = "async")]
mod var_chain_async;

pub use chain::Chain;
#[cfg(feature = "async")]
pub use chain_async::ChainAsync;
pub use refresh::RefreshClock;
pub use single::Driver;
#[cfg(feature = "async")]
pub use single_async::DriverAsync;
pub use var_chain::VarChain;
#[cfg(feature = "async")]
pub use var_chain_async::VarChainAsync;
