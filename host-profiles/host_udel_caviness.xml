<?xml version="1.0"?>
<Object name="MachineProfile">
    <Field name="hostNickname" type="string">"UDel IT-RCI - Caviness"</Field>
    <Field name="host" type="string">caviness.hpc.udel.edu</Field>
    <Field name="userName" type="string">notset</Field>
    <Field name="hostAliases" type="string">caviness</Field>
    <Field name="tunnelSSH" type="bool">true</Field>
    <Field name="bankRequired" type="bool">true</Field>
    <Field name="submitWrapper" type="string">"workgroup -g %b --command @ --"</Field>
    <Field name="bankListCommand" type="string">"workgroup -q workgroups"</Field>
    <Field name="note" type="string">"Written from public documentation and not tried on site."</Field>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">1</Field>
        <Field name="numThreads" type="int">1</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="partitionSet" type="bool">true</Field>
        <Field name="partition" type="string">_workgroup_</Field>
        <Field name="bankSet" type="bool">true</Field>
        <Field name="bank" type="string">WORKGROUP</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="memory" type="string">4G</Field>
        <Field name="profileName" type="string">serial</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">4</Field>
        <Field name="numThreads" type="int">1</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="partitionSet" type="bool">true</Field>
        <Field name="partition" type="string">_workgroup_</Field>
        <Field name="bankSet" type="bool">true</Field>
        <Field name="bank" type="string">WORKGROUP</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="memory" type="string">16G</Field>
        <Field name="profileName" type="string">parallel</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">4</Field>
        <Field name="numThreads" type="int">4</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="partitionSet" type="bool">true</Field>
        <Field name="partition" type="string">_workgroup_</Field>
        <Field name="bankSet" type="bool">true</Field>
        <Field name="bank" type="string">WORKGROUP</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="memory" type="string">16G</Field>
        <Field name="profileName" type="string">hybrid</Field>
    </Object>
    <Object name="LaunchProfile">
        <Field name="parallel" type="bool">true</Field>
        <Field name="launchMethodSet" type="bool">true</Field>
        <Field name="launchMethod" type="string">sbatch/srun</Field>
        <Field name="numProcessors" type="int">9</Field>
        <Field name="numThreads" type="int">4</Field>
        <Field name="numNodesSet" type="bool">true</Field>
        <Field name="numNodes" type="int">1</Field>
        <Field name="partitionSet" type="bool">true</Field>
        <Field name="partition" type="string">_workgroup_</Field>
        <Field name="bankSet" type="bool">true</Field>
        <Field name="bank" type="string">WORKGROUP</Field>
        <Field name="timeLimitSet" type="bool">true</Field>
        <Field name="timeLimit" type="string">1:00:00</Field>
        <Field name="launchArgsSet" type="bool">true</Field>
        <Field name="launchArgs" type="string">--exclusive</Field>
        <Field name="memory" type="string">0</Field>
        <Field name="profileName" type="string">"full node"</Field>
    </Object>
    <Field name="activeProfile" type="int">1</Field>
</Object>
