// Signs, constructions and the stock predicates. Each header below states its own contract.
#pragma once

#include <perturb/black_box.hpp>
#include <perturb/construct.hpp>
#include <perturb/given.hpp>
#include <perturb/points.hpp>
#include <perturb/predicates.hpp>
#include <perturb/radical.hpp>
#include <perturb/sign.hpp>
