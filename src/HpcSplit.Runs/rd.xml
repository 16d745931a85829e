<!--
  PureHDF reaches its generic methods by reflection, so Native AOT must be told each type that Hdf5File reads.
  `./build.sh test aot` fails if one is missing.
-->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.NativeObjectReference1" MarshalStructure="Required All" />
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="BuildVariableLengthSequenceUnmanagedDecoder"><GenericArgument Name="PureHDF.VOL.Native.NativeObjectReference1, PureHDF" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Object" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="PureHDF.VOL.Native.NativeObjectReference1, PureHDF" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
