//! A future dropped in the middle of a transfer, and the documented way back.

use display_chips::gamma::Channel;
use display_chips::sim::Board;

use super::wire::code;
use super::{Chain, Sim};
use crate::common::upset::Upset;

#[test]
fn a_torn_frame_does_harm_that_a_full_load_undoes() {
    let tables = [[code(0x101); 18], [code(0x202); 18]];
    let loaded = tables.map(|table| table.map(|code| Some(code.get())));
    let mut harmed = 0;
    for polls in 0..3 {
        let board = Board::new();
        let sim = Sim::new(&board, 2);
        let mut chain = Chain::new(sim.spi_device());
        call!(chain.set_all(&tables)).unwrap();

        assert!(
            Upset::Drop(polls)
                .strike(&board, chain.set(0, Channel::A, code(0x101)))
                .is_none()
        );
        harmed += usize::from([sim.codes(0), sim.codes(1)] != loaded);

        call!(chain.set_all(&tables)).unwrap();
        assert_eq!([sim.codes(0), sim.codes(1)], loaded);
    }
    assert_eq!(harmed, 1, "only the drop inside the transfer");
}
