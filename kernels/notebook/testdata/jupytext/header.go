#!/usr/bin/env alfven
// -*- coding: utf-8 -*-
// ---
// title: A flow
// jupyter:
//   kernelspec:
//     display_name: Another
//     language: go
//     name: another
// date: today
// ---

// %%
n := 1
