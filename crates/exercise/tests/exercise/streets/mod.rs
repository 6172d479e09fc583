//! Regions of real streets, on the made-up town of `dispatch_testing::town`.

mod addresses;
mod calls;
mod importing;
mod journals;
mod travel;

use dispatch_geo::Point;
use dispatch_testing::town;

/// Where a house is, on the street in a row of the town.
fn door(row: i32, number: i32) -> Point {
    let (east, north) = town::door(row, number);
    town::at(east, north)
}
