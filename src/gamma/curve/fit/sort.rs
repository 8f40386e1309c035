//! A small sort. The one in `core` would link a panic handler and several kilobytes of code.

/// Sorts in place, in n log n steps and constant stack.
pub(super) fn heapsort<T: Ord + Copy>(items: &mut [T]) {
    for root in (0..items.len() / 2).rev() {
        sift_down(items, root);
    }
    let mut heap = items;
    while let Some((last, rest)) = heap.split_last_mut() {
        if let Some(greatest) = rest.first_mut() {
            core::mem::swap(greatest, last);
        }
        sift_down(rest, 0);
        heap = rest;
    }
}

/// Moves the item at `parent` down until neither of its children is greater.
fn sift_down<T: Ord + Copy>(heap: &mut [T], mut parent: usize) {
    while let Some(&item) = heap.get(parent) {
        let left = 2 * parent + 1;
        let child = left + usize::from(heap.get(left + 1) > heap.get(left));
        let Some(greater) = heap.get_mut(child).filter(|child| **child > item) else {
            return;
        };
        let greater = core::mem::replace(greater, item);
        if let Some(place) = heap.get_mut(parent) {
            *place = greater;
        }
        parent = child;
    }
}
