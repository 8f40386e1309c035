//! Everything that touches a bus or a delay.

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
