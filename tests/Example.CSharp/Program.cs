using System.Numerics;
using Multipath.Physics;

var soil = Material.Dielectric(new Complex(9, -0.5));
var surface = new Surface(ks: 0.5, kl: 5, Correlation.Exponential, soil);
var geometry = Bistatic.OfDegrees(thetaI: 30, thetaS: 50, phiS: 45);

var model = Models.Named("i2em");
var sigma = model.Scatter(surface, geometry);
Console.WriteLine($"HH {Units.Decibels(sigma.HH):F2} dB, VV {Units.Decibels(sigma.VV):F2} dB");
foreach (var rule in model.Validity(surface, geometry))
    Console.WriteLine($"{rule}: {rule.Holds}");

var level = Rice.Quantile(k: 0, omega: 1, p: 0.01);
Console.WriteLine($"Rayleigh fading is under {Units.Decibels(level * level):F2} dB for 1 % of the time");
