//! A table whose items are known by number, and may be taken out in any order.

use std::ops::{Index, IndexMut};

pub struct Slab<T> {
    items: Vec<Option<T>>,
    /// The numbers that can be used again.
    free: Vec<usize>,
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Self { items: Vec::new(), free: Vec::new() }
    }
}

impl<T> Slab<T> {
    /// The number that the next item will have.
    pub fn next(&self) -> usize {
        self.free.last().copied().unwrap_or(self.items.len())
    }

    pub fn add(&mut self, item: T) -> usize {
        let number = self.next();
        match self.free.pop() {
            Some(_) => self.items[number] = Some(item),
            None => self.items.push(Some(item)),
        }
        number
    }

    pub fn remove(&mut self, number: usize) -> T {
        self.free.push(number);
        self.items[number].take().expect("an item is taken out once")
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        self.items.iter().enumerate().filter_map(|(number, item)| Some((number, item.as_ref()?)))
    }
}

impl<T> Index<usize> for Slab<T> {
    type Output = T;

    fn index(&self, number: usize) -> &T {
        self.items[number].as_ref().expect("an item stays while it is in use")
    }
}

impl<T> IndexMut<usize> for Slab<T> {
    fn index_mut(&mut self, number: usize) -> &mut T {
        self.items[number].as_mut().expect("an item stays while it is in use")
    }
}
