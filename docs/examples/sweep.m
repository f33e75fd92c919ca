% Sweeps a lander's mast height, and plots the gain that the taps give. The terrain is synthetic.
% usage: octave sweep.m
% multipath-sim must be on the PATH. It writes sweep.png in the working folder.

if ~exist('heights_m', 'var')
    heights_m = 0.5:0.5:3;
end
scenario = strjoin({'[link]', 'frequency_hz = 401e6', 'bandwidth_hz = 1e6', ...
                    '[terrain]', 'synthetic = "plane"', 'spacing_m = 50', 'extent_m = 1000', ...
                    '[surface]', 'permittivity = "3.7-0.01j"', 'rms_height_m = 0.02', 'correlation_length_m = 1', ...
                    '[transmitter]', 'latitude_deg = -86', 'longitude_deg = 2', 'height_m = %g', ...
                    'polarization = "h"', ...
                    '[receiver]', 'kind = "sky"', 'azimuth_deg = 0', 'elevation_deg = 8', 'polarization = "h"'}, '\n');

confirm_recursive_rmdir(false);
gains_db = zeros(size(heights_m));
for k = 1:numel(heights_m)
    folder = tempname();
    command = sprintf('echo ''%s'' | multipath-sim run - --json --no-report --out "%s"', ...
                      sprintf(scenario, heights_m(k)), folder);
    [status, results] = system(command);
    assert(status == 0, 'multipath-sim failed: %s', results);

    % Columns are found by name. An empty cell is 0.
    file = fullfile(folder, 'taps.csv');
    names = strsplit(strtok(fileread(file), newline), ',');
    taps = dlmread(file, ',', 1, 0);
    column = @(name) taps(:, strcmp(names, name));
    rmdir(folder, 's');

    % At the carrier the steady gains add as fields, and the random ones as powers.
    steady = sum(column('coherent_re') + 1i * column('coherent_im'));
    gains_db(k) = 10 * log10(abs(steady)^2 + sum(column('noncoherent_power')));
end

fprintf('height_m,gain_db\n');
fprintf('%g,%.3f\n', [heights_m; gains_db]);

figure('visible', 'off');
plot(heights_m, gains_db, '-o');
xlabel('Mast height (m)');
ylabel('Mean received power over free space (dB)');
print('sweep.png', '-dpng');
